// The build writes wasm.js. Inside a script, the module needs no fetch and no bundler's help.
// Hexadecimal keeps bytes apart, so it compresses to a fifth less than base64 does.
export declare const WASM_HEX: string;
