// A method is written sequence:construction[+reduction]..., and each part may be followed by @option=value.

import { InputError } from '../errors.ts';
import { EACH_INSTRUMENT, type MethodPart, type OptionRule, type Options } from './options.ts';
import { CONSTRUCTIONS } from './paths/constructions.ts';
import { REDUCTIONS } from './reductions/reductions.ts';
import { PADDING_OPTIONS, SEQUENCES } from './sequences/sequences.ts';

export interface NamedPart {
  name: string;
  options: Options;
}

export interface Method {
  sequence: NamedPart;
  construction: NamedPart;
  reductions: NamedPart[];
}

export const BASE_METHOD = 'sobol:weighted-partial-pca-quarterly';

export function parsePart(
  text: string,
  kind: string,
  table: Record<string, MethodPart>,
  shared: Record<string, OptionRule> = {},
): NamedPart {
  const [typed, ...settings] = text.split('@').map((piece) => piece.trim());
  const name = typed.toLowerCase();
  if (!Object.hasOwn(table, name)) {
    throw new InputError(`method: "${typed}" is not a ${kind}. Choose from ${Object.keys(table).join(', ')}.`);
  }
  const rules = { ...table[name].options, ...shared };
  const options: Options = {};
  for (const setting of settings) {
    const [key, ...rest] = setting.split('=');
    if (!Object.hasOwn(rules, key)) {
      const known = Object.keys(rules)
        .map((each) => `@${each}`)
        .join(', ');
      throw new InputError(
        `method: ${name} has no option "${key}". ${known ? `It takes ${known}.` : 'It takes none.'}`,
      );
    }
    options[key] = rest.join('=');
    if (!rules[key].accepts(options[key]))
      throw new InputError(`method: @${key} of ${name} must be ${rules[key].expects}, not "${options[key]}".`);
  }
  return { name, options };
}

/** Why its parts cannot work together, if they cannot. */
export function objection(method: Method): string | undefined {
  const names = method.reductions.map((reduction) => reduction.name);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated) return `${repeated} is given twice. Give it once.`;
  if (method.sequence.name === 'reordering' && !CONSTRUCTIONS[method.construction.name].stepwise) {
    const stepwise = Object.keys(CONSTRUCTIONS).filter((name) => CONSTRUCTIONS[name].stepwise);
    return `reordering sorts the paths before each step, and ${method.construction.name} does not build a path one step at a time. Pair it with ${stepwise.join(', ')}.`;
  }
  if (names.includes('stratified') && method.sequence.name !== 'random') {
    return `stratified would overwrite the even spacing that ${method.sequence.name} already has. Use it with random, or leave it out.`;
  }
  return undefined;
}

/** Its replicates share an error that their spread would not show. */
export function isBiased({ sequence }: Method): boolean {
  return sequence.name === 'reordering' && sequence.options.randomise === 'none';
}

export function fitsEach({ construction, reductions }: Method): boolean {
  return [construction, ...reductions].some(({ options }) => options.for === EACH_INSTRUMENT);
}

/** The method with one instrument in place of each `@for=each`. */
export function fittedTo(method: Method, instrument: string): Method {
  const fitted = (part: NamedPart): NamedPart =>
    part.options.for === EACH_INSTRUMENT ? { ...part, options: { ...part.options, for: instrument } } : part;
  return { ...method, construction: fitted(method.construction), reductions: method.reductions.map(fitted) };
}

export function parseMethod(text: string): Method {
  const method = parseTrialMethod(text);
  if (isBiased(method))
    throw new InputError(
      'method: reordering@randomise=none has an error that no error bar would show, so it is only for comparing methods. Leave out @randomise.',
    );
  return method;
}

/** Its parts may not work together. */
export function splitMethod(text: string): Method {
  const [pair, ...reductions] = text.split('+');
  const halves = pair.split(':');
  if (halves.length !== 2) {
    throw new InputError(
      `method: write "${text}" as sequence:construction[+reduction], such as sobol:bridge+antithetic.\nSequences: ${Object.keys(SEQUENCES).join(', ')}.\nConstructions: ${Object.keys(CONSTRUCTIONS).join(', ')}.\nReductions: ${Object.keys(REDUCTIONS).join(', ')}.`,
    );
  }
  return {
    sequence: parsePart(halves[0], 'sequence', SEQUENCES, PADDING_OPTIONS),
    construction: parsePart(halves[1], 'construction', CONSTRUCTIONS),
    reductions: reductions.map((reduction) => parsePart(reduction, 'reduction', REDUCTIONS)),
  };
}

/** It may be unfit for a valuation, since a comparison measures errors against a reference. */
export function parseTrialMethod(text: string): Method {
  const method = splitMethod(text);
  const reason = objection(method);
  if (reason) throw new InputError(`method: ${reason}`);
  return method;
}

export function partName({ name, options }: NamedPart): string {
  return [name, ...Object.entries(options).map(([key, value]) => `${key}=${value}`)].join('@');
}

export function methodName({ sequence, construction, reductions }: Method): string {
  return [`${partName(sequence)}:${partName(construction)}`, ...reductions.map(partName)].join('+');
}

export function without(method: Method, ...names: string[]): Method {
  return { ...method, reductions: method.reductions.filter(({ name }) => !names.includes(name)) };
}
