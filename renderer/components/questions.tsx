import type { ReactElement } from 'react';
import type { Question } from '../../app/import/table/question.ts';

/** What a file leaves open, with a button for each answer. An answer that is not a choice has a field of its own. */
export function QuestionView({
  question,
  onAnswer,
}: {
  question?: Question;
  onAnswer(field: string, answer: string): void;
}): ReactElement | null {
  if (!question) return null;
  const { doubt } = question;
  const field = doubt ? `column ${doubt.name}` : question.field;
  const choices = doubt ? { [doubt.heading]: `It is the ${doubt.label}`, '': 'It is not' } : (question.choices ?? {});
  return (
    <div className="message warning" role="alert">
      <p>{question.text}</p>
      <div className="row">
        {Object.entries(choices).map(([answer, label]) => (
          <button key={answer} type="button" onClick={() => onAnswer(field, answer)}>
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}

/** Answers as a request's fields. Those under `column FIELD` become its `columns`, and other blanks are left out. */
export function withColumns(answers: Record<string, string>): Record<string, unknown> {
  const given = Object.entries(answers);
  const columns = given.flatMap(([field, heading]) => (field.startsWith('column ') ? [[field.slice(7), heading]] : []));
  const fields = given.filter(([field, text]) => text && !field.startsWith('column '));
  return { ...Object.fromEntries(fields), ...(columns.length > 0 && { columns: Object.fromEntries(columns) }) };
}
