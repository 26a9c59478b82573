import { type Answer, unwrap } from '../../app/window/answer.ts';
import { type Host, SYSTEM_CALLS, type SystemCalls } from '../../app/window/host.ts';

/** What main/preload.ts exposes. */
export interface Bridge extends Pick<Host, 'onEvent'> {
  call(name: string, values: unknown[]): Promise<Answer<unknown>>;
}

export function desktopHost({ call, onEvent }: Bridge): Host {
  const calls = Object.fromEntries(
    SYSTEM_CALLS.map((name) => [name, async (...values: unknown[]) => unwrap(await call(name, values))]),
  );
  return {
    ...(calls as unknown as SystemCalls),
    desktop: true,
    onEvent,
    onEngine(listener) {
      window.addEventListener(
        'message',
        ({ source, data, ports }) => source === window && data === 'engine' && listener(ports[0]),
      );
    },
  };
}
