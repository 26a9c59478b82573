// What the window is showing, apart from the documents and the results.

import { create } from 'zustand';
import type { FileRef } from '../../app/import/file.ts';
import type { Screen } from '../../app/window/commands.ts';
import { type Preferences, USUAL_PREFERENCES } from '../../app/window/host.ts';
import { host } from '../host/host.ts';

export type ImportKind = 'curve' | 'tape' | 'calibrate' | 'mortgage-rates';

export interface Prompt {
  title: string;
  text: string;
  choices: string[];
  /** With nothing, if it is cancelled. */
  settle(choice?: string): void;
}

interface Session {
  screen: Screen;
  /** The deal is valued in today's market, and not in its own. */
  usesToday: boolean;
  preferences: Preferences;
  dark: boolean;
  /** With its password, while the cluster is in use. */
  redis?: string;
  /** The instrument whose charts are shown. */
  focus: string;
  notices: { id: number; text: string; lasting: boolean }[];
  prompt?: Prompt;
  importing?: { kind: ImportKind; file?: FileRef };
  settingsOpen: boolean;
  /** What is typed into the screens' own controls, by name. */
  options: Record<string, unknown>;
}

export const useSession = create<Session>(() => ({
  screen: 'bond',
  usesToday: false,
  preferences: USUAL_PREFERENCES,
  dark: false,
  focus: '',
  notices: [],
  settingsOpen: false,
  options: {},
}));

const PASSING_MS = 5000;
let noticesShown = 0;

export function dismiss(id: number): void {
  useSession.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function notify(text: string, lasting = false): void {
  const id = noticesShown++;
  useSession.setState(({ notices }) => ({
    notices: [...notices.filter((notice) => notice.lasting && notice.text !== text).slice(-2), { id, text, lasting }],
  }));
  if (!lasting) setTimeout(dismiss, PASSING_MS, id);
}

/** Shows the message if the work fails. */
export function reporting(work: Promise<unknown>): void {
  work.catch((error: Error) => notify(error.message, true));
}

export function ask(title: string, text: string, choices: string[]): Promise<string | undefined> {
  useSession.getState().prompt?.settle();
  return new Promise((resolve) => {
    const settle = (choice?: string): void => {
      useSession.setState({ prompt: undefined });
      resolve(choice);
    };
    useSession.setState({ prompt: { title, text, choices, settle } });
  });
}

const systemIsDark = window.matchMedia('(prefers-color-scheme: dark)');

export function applyTheme(): void {
  const { theme } = useSession.getState().preferences;
  const dark = theme === 'system' ? systemIsDark.matches : theme === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  useSession.setState({ dark });
}
systemIsDark.addEventListener('change', applyTheme);

export function setPreferences(change: Partial<Preferences>): void {
  const preferences = { ...useSession.getState().preferences, ...change };
  useSession.setState({ preferences });
  applyTheme();
  reporting(host.setPreferences(preferences));
}

export function setOption(name: string, value: unknown): void {
  useSession.setState(({ options }) => ({ options: { ...options, [name]: value } }));
}

/** A control's value, which outlasts its screen. */
export function useOption<T>(name: string, initial: T): [T, (value: T) => void] {
  const value = useSession(({ options }) => options[name]) as T | undefined;
  const isSet = useSession(({ options }) => name in options);
  return [isSet ? (value as T) : initial, (next) => setOption(name, next)];
}
