/**
 * As `{ ...original, ...fields }`, for what a scene has by the million. V8 gives each spread that gains a field a hidden
 * class of its own, which takes more memory than the object and slows all code that reads it.
 */
export function withFields<Original extends object, Fields extends object>(
  original: Original,
  fields: Fields,
): Original & Fields {
  return Object.assign({}, original, fields);
}
