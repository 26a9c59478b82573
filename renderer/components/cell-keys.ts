// Moving between the fields of a table from the keyboard.
import type { KeyboardEvent } from 'react';

export function placeOf(target: EventTarget): [row: number, column: number] {
  const cell = (target as HTMLElement).closest('td');
  return [(cell?.parentElement as HTMLTableRowElement | undefined)?.sectionRowIndex ?? -1, cell?.cellIndex ?? -1];
}

export function moveBetweenCells(event: KeyboardEvent<HTMLTableSectionElement>): void {
  const { selectionStart: from, selectionEnd: to, value, tagName } = event.target as HTMLInputElement;
  const whole = from === null || (from === 0 && to === value?.length);
  const moves: Record<string, number[] | false> = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    Enter: [event.shiftKey ? -1 : 1, 0],
    ArrowLeft: (whole || to === 0) && [0, -1],
    ArrowRight: (whole || from === value?.length) && [0, 1],
  };
  const move = tagName === 'INPUT' && (event.key === 'Enter' || !event.shiftKey) && moves[event.key];
  const [row, column] = placeOf(event.target);
  const next = move && event.currentTarget.rows[row + move[0]]?.cells[column + move[1]]?.querySelector('input');
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select();
}
