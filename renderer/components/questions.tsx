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
  return (
    <div className="message warning" role="alert">
      <p>{question.text}</p>
      <div className="row">
        {Object.entries(question.choices ?? {}).map(([answer, label]) => (
          <button key={answer} type="button" onClick={() => onAnswer(question.field, answer)}>
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}
