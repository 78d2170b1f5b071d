// A spreadsheet runs a cell that starts with one of these marks, unless an apostrophe comes first.
// Names that already look guarded get one more, so that every name comes back as it was.

export function guardFormula(name: string): string {
  return /^'*\s*[=+\-@\t\r＝＋－＠]/.test(name) ? `'${name}` : name;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && guardFormula(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
