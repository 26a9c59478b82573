import { InputError } from '../../../engine/errors.ts';

/** What a file leaves open. The window asks it; the command line names the flag. */
export interface Question {
  /** The request's field that settles it. */
  field: string;
  text: string;
  /** The possible answers and their labels. Without them the answer is a number, or for `columns` a mapping. */
  choices?: Record<string, string>;
  /** For `columns`: the file's headings. */
  headings?: string[];
  /** For `columns`: a heading that may be a field, which would otherwise be assumed. */
  doubt?: { name: string; label: string; heading: string };
}

function flagOf(field: string): string {
  return `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export class Ambiguity extends InputError {
  constructor(
    readonly question: Question,
    usage?: string,
  ) {
    const { field, text, choices = {} } = question;
    super(
      `${text} Use ${
        usage ??
        Object.keys(choices)
          .map((choice) => `${flagOf(field)} ${choice}`)
          .join(' or ')
      }.`,
    );
  }
}

/** The table is not of the kind that was wanted, so another sheet may be. */
export class NoTable extends InputError {}
