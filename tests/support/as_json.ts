/** Results as JSON, in which a typed array is `{ "Float32Array": [...] }`, say. */
export function asJson(results) {
  return JSON.stringify(
    results,
    (_, value) => ArrayBuffer.isView(value) ? { [value.constructor.name]: [...value] } : value,
  );
}
