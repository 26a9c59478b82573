/** After Okabe and Ito, and Tol: told apart with any common colour blindness, and legible on light and dark. */
const PALETTE = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#8a8a8a',
  '#a69f2a',
  '#7b68c8',
  '#aa4466',
];

/** From low to high, evenly spaced: a short form of viridis. */
export const HEAT = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

export function colourAt(place: number): string {
  return PALETTE[place % PALETTE.length];
}

/** Each name has a colour of its own, and gives it up only to an earlier name in the same list. */
export function coloursFor(names: string[]): number[] {
  const taken: number[] = [];
  for (const name of names) {
    let place = [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 9973, 7) % PALETTE.length;
    const inUse = taken.slice(taken.length - (taken.length % PALETTE.length));
    while (inUse.includes(place)) place = (place + 1) % PALETTE.length;
    taken.push(place);
  }
  return taken;
}
