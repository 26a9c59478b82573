// These take turns in one Electron, so they are one file to Vitest. Pick among them with -t.

import './window/first-launch.ts';
import './window/portfolio.ts';
import './window/trust.ts';
import './window/desk.ts';
import './window/electron.ts';
import './window/remic.ts';
import './window/screens.ts';
import './window/tbas.ts';
import './window/compare.ts';
// Last, since it leaves a deal in the library.
import './window/prospectus.ts';
