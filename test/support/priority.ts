// lean-engine.cjs lowers a window's engine's priority, so the other tests lower theirs to match.
// The windows' tests keep their priority, so each page stays above its engine, as it does for a user.
// A worker cannot raise its priority again, so the windows' files must come first.

import { constants, getPriority, setPriority } from 'node:os';
import { expect } from 'vitest';

if (!expect.getState().testPath.includes('/test/desktop/'))
  setPriority(Math.max(constants.priority.PRIORITY_BELOW_NORMAL, getPriority()));
