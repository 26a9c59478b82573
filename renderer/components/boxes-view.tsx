import type { ReactElement } from 'react';
import type { Box } from '../../app/report/model.ts';
import { colourAt } from '../../app/report/palette.ts';

export function BoxesView({ boxes }: { boxes: Box[] }): ReactElement {
  const share = (part: number): string => `${100 * part}%`;
  return (
    <div className="boxes" role="img" aria-label={`Principal flows to ${boxes.map(({ label }) => label).join(', ')}`}>
      {boxes.map(({ x, y, width, height, label, detail, colour }) => (
        <span
          key={label}
          title={`${label}: ${detail}`}
          style={{
            left: share(x),
            top: share(y),
            width: share(width),
            height: share(height),
            background: `${colourAt(colour)}55`,
          }}
        >
          <b>{label}</b>
          {width > 0.14 && <small>{detail}</small>}
        </span>
      ))}
    </div>
  );
}
