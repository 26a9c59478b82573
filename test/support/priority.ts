// A window's engine lowers its own priority, and would wait on every other test if they did not lower theirs.
// The windows' tests keep their priority, so each page stays above its engine, as it does for a user.
// A worker cannot raise its priority again, so the windows' files must come first.

import { getPriority, setPriority } from 'node:os';
import { expect } from 'vitest';

/** As in main/utility.ts. */
const ENGINE_NICENESS = 5;

if (!expect.getState().testPath.includes('/test/desktop/')) setPriority(Math.max(ENGINE_NICENESS, getPriority()));
