export { dct, type DctOptions, type Samples } from "./dct.js";
export { encode, Encoder } from "./encoder.js";
export type { ColorSpace, Image, PixelFormat, Pixels } from "./image.js";
export type { Options, Sampling } from "./options.js";
