import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { inThirtySeconds } from '../../../app/deal/numbers.ts';
import type { BondRequest } from '../../../app/jobs/bond/bond-request.ts';
import { type BondResult, QUOTE_LABELS, type QuoteKind } from '../../../app/jobs/bond/bond-result.ts';
import { speedInWords } from '../../../app/jobs/bond/bond-sections.ts';
import { money } from '../../../app/report/format.ts';
import { BASIS_POINTS, PERCENT, PRICE } from '../../components/codecs.ts';
import { Labelled } from '../../components/controls.tsx';
import type { TypedQuote } from '../../state/documents.ts';
import type { JobView } from '../../state/use-job.ts';

export function quoteRequest(typed: TypedQuote | undefined): Partial<BondRequest> {
  if (!typed?.text.trim()) return {};
  return {
    [typed.kind]: (typed.kind === 'price' ? PRICE : typed.kind === 'yieldPct' ? PERCENT : BASIS_POINTS).read(
      typed.text,
    ),
  };
}

function shownFor(kind: QuoteKind, result: BondResult | undefined): string {
  const value = result?.quotes[kind] ?? null;
  if (value === null || (kind === 'oasBp' && !result?.quotedBy)) return '';
  return value.toFixed(kind === 'price' ? 4 : kind === 'yieldPct' ? 3 : 1).replace(/^-(?=[0.]+$)/, '');
}

interface Props {
  job: JobView<'bond'>;
  typed?: TypedQuote;
  floats: boolean;
  onChange(typed: TypedQuote): void;
}

/** Type in any one, and the others follow. */
export function QuoteFields({ job: { result, stale }, typed, floats, onChange }: Props): ReactElement {
  const kinds = (Object.keys(QUOTE_LABELS) as QuoteKind[]).filter(
    (kind) => kind !== 'discountMarginBp' || floats || typed?.kind === kind,
  );
  const { priceHalfWidth = 0, halfWidths } = result?.risk ?? {};
  const below: Partial<Record<QuoteKind, string | false>> = result
    ? {
        price: `${typed?.kind === 'price' && /\d[-:']\d/.test(typed.text) ? money(result.quotes.price as number, 4) : inThirtySeconds(result.quotes.price as number)}${priceHalfWidth ? ` ± ${money(priceHalfWidth, 4)}` : ''}${result.quotedBy ? '' : result.risk ? ', at zero OAS' : ', assumed'}`,
        yieldPct: speedInWords(result.speed),
        oasBp: (halfWidths?.oasBp ?? 0) >= 0.05 && `± ${money(halfWidths?.oasBp as number, 2)}`,
      }
    : {};
  // A figure that is refined under the cursor stays selected, so that typing still replaces it.
  const fields = useRef<HTMLDivElement>(null);
  const shown = kinds.map((kind) => shownFor(kind, result)).join();
  useLayoutEffect(() => fields.current?.querySelector<HTMLInputElement>('input:focus:not(.given)')?.select(), [shown]);
  return (
    <div ref={fields} className="fields quotes">
      {kinds.map((kind) => (
        <Labelled key={kind} label={QUOTE_LABELS[kind]}>
          {(id) => (
            <>
              <input
                id={id}
                className={kind === typed?.kind ? 'numeric given' : stale ? 'numeric dimmed' : 'numeric'}
                spellCheck={false}
                autoComplete="off"
                value={kind === typed?.kind ? typed.text : shownFor(kind, result)}
                onFocus={({ target }) => target.select()}
                onChange={({ target }) => onChange({ kind, text: target.value })}
              />
              <small className="muted numeric">{below[kind]}</small>
            </>
          )}
        </Labelled>
      ))}
    </div>
  );
}
