import { type ReactElement, useEffect, useState } from 'react';
import { ENGINE_VERSION } from '../../app/generated/version.ts';
import { table } from '../../app/report/model.ts';
import type { Answer } from '../../app/window/answer.ts';
import type { Preferences } from '../../app/window/host.ts';
import type { WorkerInfo } from '../../app/window/service.ts';
import { Check, Choice, Labelled } from '../components/controls.tsx';
import { Dialog } from '../components/dialog.tsx';
import { TableView } from '../components/table-view.tsx';
import { host } from '../host/host.ts';
import { engine } from '../state/engine.ts';
import { reporting, setPreferences, useOption, useSession } from '../state/session.ts';

const REFRESH_MS = 2000;

function Workers({ url }: { url: string }): ReactElement {
  const [found, setFound] = useState<Answer<WorkerInfo[]>>();
  useEffect(() => {
    let open = true;
    const refresh = async (): Promise<void> => {
      const workers = open && (await (await engine()).workers(url));
      if (!open || !workers) return;
      setFound(workers);
      setTimeout(() => reporting(refresh()), REFRESH_MS);
    };
    reporting(refresh());
    return () => {
      open = false;
    };
  }, [url]);
  if (!found) return <p className="muted">Looking for workers…</p>;
  if ('fault' in found)
    return (
      <p className="message error" role="alert">
        {found.fault.message}
      </p>
    );
  if (!found.value.length)
    return (
      <p className="message warning">
        No workers are connected. Start "tranchet worker --redis URL" on at least one machine.
      </p>
    );
  return (
    <TableView
      table={table('Connected workers', found.value, [
        ['Machine and process', undefined, (worker) => worker.name],
        ['Threads', 0, (worker) => worker.threads],
        ['Version', undefined, ({ version }) => (version === ENGINE_VERSION ? 'The same' : `${version}: not used`)],
      ])}
    />
  );
}

function withoutPassword(url: string): string {
  return url
    .replace(/^(.*?\/\/[^:@/]*):.*@/, '$1@')
    .replace('//@', '//')
    .replace(/\?.*/, '');
}

function ClusterSettings(): ReactElement {
  const redis = useSession((session) => session.redis);
  const stored = useSession((session) => session.preferences.redis);
  const [address, setAddress] = useOption('redis address', stored);
  const [password, setPassword] = useOption('redis password', '');
  const connect = (on: boolean): void => {
    const bare = withoutPassword(address.trim());
    const secret = password ? encodeURIComponent(password) : /^.*?\/\/[^:@/]*:(.*)@/.exec(address)?.[1];
    if (/^rediss?:\/\/[^:/]*(:\d+)?(\/\d*)?$/.test(bare)) setPreferences({ redis: bare });
    useSession.setState({
      redis: on
        ? secret
          ? bare.replace(/\/\/(?:([^@]*)@)?/, (_, user = '') => `//${user}:${secret}@`)
          : bare
        : undefined,
    });
  };
  return (
    <>
      <h3>Cluster</h3>
      <div className="fields">
        <Labelled label="Redis URL" wide>
          {(id) => (
            <input
              id={id}
              value={address}
              placeholder="redis://host:6379"
              disabled={!!redis}
              onChange={({ target }) => setAddress(target.value)}
            />
          )}
        </Labelled>
        <Labelled label="Password (never stored)">
          {(id) => (
            <input
              id={id}
              type="password"
              value={password}
              disabled={!!redis}
              onChange={({ target }) => setPassword(target.value)}
            />
          )}
        </Labelled>
      </div>
      <Check label="Run simulations on the cluster" checked={!!redis} disabled={!address.trim()} onChange={connect} />
      {redis && <Workers url={redis} />}
    </>
  );
}

export function SettingsDialog(): ReactElement | null {
  const open = useSession((session) => session.settingsOpen);
  const { theme, paper } = useSession((session) => session.preferences);
  if (!open) return null;
  return (
    <Dialog title="Settings" closeLabel="Done" onClose={() => useSession.setState({ settingsOpen: false })}>
      <div className="fields">
        <Choice
          label="Theme"
          value={theme}
          choices={{ system: 'As the system', light: 'Light', dark: 'Dark' }}
          onChange={(value) => setPreferences({ theme: value as Preferences['theme'] })}
        />
        <Choice
          label="Paper for PDFs"
          value={paper}
          choices={{ letter: 'Letter', a4: 'A4' }}
          onChange={(value) => setPreferences({ paper: value as Preferences['paper'] })}
        />
      </div>
      {host.desktop && <ClusterSettings />}
    </Dialog>
  );
}
