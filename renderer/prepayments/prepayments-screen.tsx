import type { ReactElement } from 'react';

export function PrepaymentsScreen(): ReactElement {
  return <p />;
}
