import { encode } from "exactdct";
import { goldenLines } from "../golden.js";

goldenLines(encode).then((lines) => self.postMessage(lines));
