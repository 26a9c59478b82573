// The window's screens and commands, from which its menus and shortcuts are made.

export const SCREENS = {
  deal: 'Deal',
  market: 'Market',
  valuation: 'Valuation',
  cashflows: 'Cash flows',
  models: 'Models',
  compare: 'Compare',
  understand: 'Understand',
  book: 'Book',
  futures: 'Futures',
};

export type Screen = keyof typeof SCREENS;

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
