import { type ComponentType, type ReactElement, useEffect } from 'react';
import { placeholderWarnings } from '../../app/deal/placeholder.ts';
import { ALL_EXAMPLES } from '../../app/examples/examples.ts';
import { NAVIGATION, SCREENS, type Screen } from '../../app/window/commands.ts';
import { ChangeScreen } from '../components/change-view.tsx';
import { CashflowsScreen } from '../screens/deal/cashflows-screen.tsx';
import { ValuationScreen } from '../screens/deal/classes-screen.tsx';
import { HorizonScreen } from '../screens/deal/horizon-view.tsx';
import { DealScreen } from '../screens/deal/structure-screen.tsx';
import { CompareScreen } from '../screens/lab/compare-screen.tsx';
import { FuturesScreen } from '../screens/lab/futures-screen.tsx';
import { ModelsScreen } from '../screens/lab/models-screen.tsx';
import { UnderstandScreen } from '../screens/lab/understand-screen.tsx';
import { MarketScreen } from '../screens/market/market-screen.tsx';
import { PrepaymentsScreen } from '../screens/market/prepayments-screen.tsx';
import { BookScreen } from '../screens/portfolio/positions-screen.tsx';
import { BondScreen } from '../screens/trade/bond-screen.tsx';
import { DocumentKind, useDocuments } from '../state/documents.ts';
import { openExample } from '../state/files.ts';
import { useMarketKind } from '../state/market.ts';
import { reporting, useOption, useSession } from '../state/session.ts';
import { Boundary } from './boundary.tsx';
import { kindOn, perform } from './commands.ts';
import { ImportDialog } from './import-dialog.tsx';
import { Notices, PromptDialog } from './messages.tsx';
import { SettingsDialog } from './settings-dialog.tsx';

const VIEWS: Record<Screen, ComponentType> = {
  bond: BondScreen,
  horizon: HorizonScreen,
  change: ChangeScreen,
  prepayments: PrepaymentsScreen,
  deal: DealScreen,
  market: MarketScreen,
  valuation: ValuationScreen,
  cashflows: CashflowsScreen,
  models: ModelsScreen,
  compare: CompareScreen,
  understand: UnderstandScreen,
  book: BookScreen,
  futures: FuturesScreen,
};

function MarketInUse({ kind }: { kind: 'market' | 'deal' }): ReactElement {
  const date = useDocuments((state) => state[kind].data.curve?.date);
  const placeholder = useDocuments((state) => placeholderWarnings(state[kind].data).length > 0);
  return (
    <button
      type="button"
      className={placeholder ? 'quiet in-use flagged' : 'quiet in-use'}
      title="The market in use"
      onClick={() => useSession.setState({ screen: 'market', usesToday: kind === 'market' })}
    >
      {kind === 'market' ? "Today's market" : "The deal's market"}
      {placeholder ? ': a placeholder' : date && `, ${date}`}
    </button>
  );
}

function Header({ screen }: { screen: Screen }): ReactElement {
  const { data, file, edited } = useDocuments((state) => state[kindOn(screen)]);
  const [inUse, [quoted]] = [useMarketKind(), useOption('bond subject', 'deal')];
  const { past, future } = useDocuments((state) => state[screen === 'market' ? inUse : kindOn(screen)]);
  const name = data.name || 'Untitled';
  useEffect(() => {
    document.title = `${edited ? '• ' : ''}${file?.name ?? name} – Tranchet`;
  }, [edited, file, name]);
  const button = (command: string, label: string, disabled = false): ReactElement => (
    <button type="button" className="quiet" disabled={disabled} onClick={() => perform(command)}>
      {label}
    </button>
  );
  return (
    <header className="header">
      <span className="document-name">{name}</span>
      <span className="muted document-state">
        {[file?.name, edited && 'Unsaved changes'].filter(Boolean).join(' · ')}
      </span>
      {kindOn(screen) === 'deal' && <MarketInUse kind={screen === 'bond' && quoted === 'pool' ? 'market' : inUse} />}
      {button('undo', 'Undo', !past.length)}
      {button('redo', 'Redo', !future.length)}
      {button('new', 'New')}
      {button('open', 'Open…')}
      {button('save', 'Save')}
      <select
        aria-label="Open an example"
        className="examples"
        value=""
        onChange={({ target }) => reporting(openExample(target.value))}
      >
        <option value="" disabled>
          Examples
        </option>
        {Object.entries(ALL_EXAMPLES).map(([key, example]) => (
          <option key={key} value={key}>
            {example.name}
          </option>
        ))}
      </select>
    </header>
  );
}

function Navigation({ screen }: { screen: Screen }): ReactElement {
  const clustered = useSession(({ redis }) => !!redis);
  return (
    <nav className="navigation" aria-label="Screens">
      <span className="brand">
        <img src="icon.svg" alt="" />
        Tranchet
      </span>
      {NAVIGATION.flatMap((group) =>
        group.slice(0, group.includes(screen) ? undefined : 1).map((each, place) => (
          <button
            key={each}
            type="button"
            className={place ? 'under' : undefined}
            aria-current={each === screen ? 'page' : undefined}
            onClick={() => perform(each)}
          >
            {SCREENS[each]}
          </button>
        )),
      )}
      <button type="button" className="last" onClick={() => perform('settings')}>
        Settings{clustered && <small> · cluster on</small>}
      </button>
    </nav>
  );
}

export function App(): ReactElement {
  const screen = useSession((session) => session.screen);
  const View = VIEWS[screen];
  return (
    <DocumentKind value={kindOn(screen)}>
      <Navigation screen={screen} />
      <Header screen={screen} />
      <main key={screen}>
        <h1 className="unseen">{SCREENS[screen]}</h1>
        <Boundary>
          <View />
        </Boundary>
      </main>
      <ImportDialog />
      <SettingsDialog />
      <PromptDialog />
      <Notices />
    </DocumentKind>
  );
}
