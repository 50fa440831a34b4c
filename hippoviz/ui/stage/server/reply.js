// Reading a reply, as ui/server/protocol.py writes it.

const ARRAYS = { u1: Uint8Array, i4: Int32Array, f4: Float32Array };

/**
 * @param {ArrayBuffer} buffer
 * @returns {Reply}
 */
export function readReply(buffer) {
  const length = new DataView(buffer).getUint32(0, true);
  /** @param {any} value */
  const withArrays = (value) => {
    if (value.$array) {
      const [type, offset, size] = /** @type {[keyof typeof ARRAYS, number, number]} */ (value.$array);
      return new ARRAYS[type](buffer, 4 + length + offset, size);
    }
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      if (value[key] && typeof value[key] === "object") value[key] = withArrays(value[key]);
    }
    return value;
  };
  return withArrays(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))));
}
