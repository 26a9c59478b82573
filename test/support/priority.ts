// A window's engine lowers its own priority, and would wait on every other test if they did not lower theirs.
// Pages stay above it, as they do for a user: a slow page leaves its engine longer on runs that no test awaits.
// A worker cannot raise its priority again, so the windows' files must come first.

import { getPriority, setPriority } from 'node:os';
import { expect } from 'vitest';

const ENGINE_NICENESS = 5;

if (!expect.getState().testPath.includes('/test/desktop/')) setPriority(Math.max(ENGINE_NICENESS, getPriority()));
