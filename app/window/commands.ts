// The window's screens and commands, from which its menus and shortcuts are made.

export const SCREENS = {
  bond: 'Bond',
  deal: 'Deal',
  market: 'Market',
  valuation: 'Valuation',
  cashflows: 'Cash flows',
  horizon: 'Horizon',
  change: 'Change',
  models: 'Rate models',
  prepayments: 'Prepayments',
  book: 'Book',
  futures: 'Futures',
  compare: 'Compare',
  understand: 'Understand',
};

export type Screen = keyof typeof SCREENS;

/** Each entry has a number key. The screens after its first are listed only while one of them is on show. */
export const NAVIGATION: Screen[][] = [
  ['bond'],
  ['deal'],
  ['market'],
  ['valuation', 'cashflows', 'horizon', 'change', 'models'],
  ['prepayments'],
  ['book'],
  ['futures'],
  ['compare', 'understand'],
];

/** A key is pressed with Ctrl, or with Command on a Mac. */
export const COMMANDS = {
  new: { label: 'New', key: 'N' },
  open: { label: 'Open…', key: 'O' },
  save: { label: 'Save', key: 'S' },
  saveAs: { label: 'Save As…', key: 'Shift+S' },
  importCurve: { label: 'Import Curve…', key: 'I' },
  importTape: { label: 'Import Loan Tape…', key: 'L' },
  exportPdf: { label: 'Export PDF…', key: 'P' },
  exportCsv: { label: 'Export CSV…', key: 'E' },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Shift+Z' },
  cancel: { label: 'Cancel Run', key: '.' },
  settings: { label: 'Settings…', key: ',' },
};

export type CommandName = keyof typeof COMMANDS;
