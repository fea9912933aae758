// Checks of arguments, with errors that name the argument. Callers need not have used TypeScript.

export type Bytes = Uint8Array | Uint8ClampedArray | DataView | ArrayBufferLike;

/** The name of a value's class. Unlike instanceof, it holds across realms, as in an iframe. */
export function kindOf(value: unknown): string {
  if (value === null) return "null";
  if (typeof value !== "object") return typeof value;
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function wrongType(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${wanted}, not ${kindOf(value)}`);
}

export function integer(name: string, value: unknown, least: number, most: number): number {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`${name} must be an integer from ${least} to ${most}, not ${value}`);
  }
  return value;
}

export function flag(name: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw wrongType(name, "true or false", value);
  return value;
}

/** Case and punctuation do not matter, so "4:2:0" and "BT.709" will do. */
export function choice<T>(name: string, value: unknown, choices: Readonly<Record<string, T>>): T {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  const wanted = value.toLowerCase().replace(/[:.]/g, "").replace("grey", "gray");
  for (const [key, chosen] of Object.entries(choices)) {
    if (key.toLowerCase() === wanted) return chosen;
  }
  throw new RangeError(`${name} must be one of ${Object.keys(choices).join(", ")}, not "${value}"`);
}

export function fieldsOf(name: string, value: unknown): Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) throw wrongType(name, "an object", value);
  return value as Record<string, unknown>;
}

/** A misspelt option would otherwise do nothing, in silence. */
export function optionsOf<Name extends string>(
  value: unknown,
  names: readonly Name[],
): Readonly<Record<Name, unknown>> {
  const options = fieldsOf("the options", value);
  const unknown = Object.keys(options).find((key) => !names.includes(key as Name));
  if (unknown !== undefined) {
    throw new TypeError(`there is no option "${unknown}"; the options are ${names.join(", ")}`);
  }
  return options;
}

/** A view of the same memory. */
export function bytesOf(name: string, value: unknown): Uint8Array {
  const kind = kindOf(value);
  const isBuffer = kind === "ArrayBuffer" || kind === "SharedArrayBuffer";
  if (!isBuffer && kind !== "Uint8Array" && kind !== "Uint8ClampedArray" && kind !== "DataView") {
    throw wrongType(name, "bytes, such as a Uint8Array", value);
  }
  const view = value as ArrayBufferView;
  const buffer = isBuffer ? (value as ArrayBufferLike) : view.buffer;
  // A buffer that was transferred to another thread is empty, and no view can be made of it.
  if (buffer.byteLength === 0) return new Uint8Array(0);
  return new Uint8Array(buffer, isBuffer ? 0 : view.byteOffset, view.byteLength);
}
