import type { ReactElement } from 'react';
import { GROUPS } from '../../app/window/commands.ts';
import { EXAMPLE_NAMES, openExample } from '../state/files.ts';
import { reporting, useSession } from '../state/session.ts';
import { perform } from './commands.ts';

const SEARCH_KEY = /Mac/.test(navigator.userAgent) ? '⌘K' : 'Ctrl+K';

export function Navigation(): ReactElement {
  const [screen, clustered] = [useSession((session) => session.screen), useSession(({ redis }) => !!redis)];
  return (
    <nav className="navigation" aria-label="Screens">
      <button type="button" className="search" onClick={() => perform('search')}>
        <img src="icon.svg" alt="" />
        {/* biome-ignore lint/a11y/noAriaHiddenOnFocusable: a kbd takes no focus */}
        Search <kbd aria-hidden="true">{SEARCH_KEY}</kbd>
      </button>
      {Object.entries(GROUPS).map(([group, screens]) => (
        <fieldset key={group}>
          <legend>{group}</legend>
          {Object.entries(screens).map(([each, label]) => (
            <button
              key={each}
              type="button"
              aria-current={each === screen ? 'page' : undefined}
              onClick={() => perform(each)}
            >
              {label}
            </button>
          ))}
        </fieldset>
      ))}
      <div className="last">
        <select aria-label="Open an example" value="" onChange={({ target }) => reporting(openExample(target.value))}>
          <option value="" disabled>
            Examples
          </option>
          {Object.entries(EXAMPLE_NAMES).map(([key, name]) => (
            <option key={key} value={key}>
              {name}
            </option>
          ))}
        </select>
        <button type="button" title={clustered ? 'The cluster is on' : undefined} onClick={() => perform('settings')}>
          Settings{clustered && <small> · cluster on</small>}
        </button>
        <button type="button" onClick={() => perform('help')}>
          Help
        </button>
      </div>
    </nav>
  );
}
