// What a program can see of a release: each command's flags, and the fields of its JSON.

/** Each field as "path: type". A list's items share the path `[]`, and a null says nothing of the type. */
export function fieldsOf(value, path = '') {
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const entries = Array.isArray(value)
    ? value.map((item) => ['[]', item])
    : Object.entries(value).map(([key, item]) => [`${path && '.'}${key}`, item]);
  return [...new Set(entries.flatMap(([step, item]) => fieldsOf(item, path + step)))];
}

export const flagsOf = (help) => help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
