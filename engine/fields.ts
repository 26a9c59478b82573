/** A model's parameter. The deal file's schema, the forms and the reports are all made from these. */
export interface Field {
  key: string;
  label: string;
  min: number;
  max: number;
  /** A field with a default may be left out. */
  default?: number | number[];
  /** It may be left out, and then has no value. */
  optional?: boolean;
  integer?: boolean;
  /** It is an object of these numbers, by key. */
  parts?: Field[];
  /** That many numbers; or for a series, one number or a list by month. */
  size?: number | 'series';
}

/** The spec with every optional field filled in. */
export function withDefaults<Spec extends object>(fields: Field[], spec: Spec): Required<Spec> {
  const given = spec as Record<string, unknown>;
  return {
    ...spec,
    ...Object.fromEntries(fields.map((field) => [field.key, given[field.key] ?? field.default])),
  } as Required<Spec>;
}
