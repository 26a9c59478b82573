import { InputError } from '../errors.ts';

/** A method's `@key=value` settings, as typed. */
export type Options = Record<string, string>;

export interface OptionRule {
  /** What is allowed, as in "a whole number from 1 to 64". */
  expects: string;
  accepts(text: string): boolean;
}

/** What every sequence, construction and reduction tells the help, the forms and the parser. */
export interface MethodPart {
  label: string;
  /** A sentence on what it does, for someone who is choosing. */
  summary: string;
  options?: Record<string, OptionRule>;
}

export function numberOption(min: number, max: number, whole = false): OptionRule {
  return {
    expects: `a ${whole ? 'whole ' : ''}number from ${min} to ${max}`,
    accepts: (text) =>
      text !== '' && Number(text) >= min && Number(text) <= max && (!whole || Number.isInteger(Number(text))),
  };
}

export function choiceOption(...choices: string[]): OptionRule {
  return { expects: choices.join(' or '), accepts: (text) => choices.includes(text) };
}

export const INSTRUMENT_OPTION: OptionRule = { expects: "an instrument's name", accepts: (text) => text !== '' };

/** `@for=each` asks a comparison to fit every instrument in a run of its own. */
export const EACH_INSTRUMENT = 'each';

/** The instrument that `@for=NAME` asks a method to fit. */
export function chosenInstrument(options: Options, names: string[]): number | undefined {
  if (options.for === undefined) return undefined;
  if (names.includes(options.for)) return names.indexOf(options.for);
  const fault = options.for === EACH_INSTRUMENT ? 'is only for comparing methods' : 'is not an instrument here';
  throw new InputError(`method: @for=${options.for} ${fault}. Choose from ${names.join(', ')}.`);
}
