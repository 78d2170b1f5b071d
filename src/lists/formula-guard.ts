// Guards exported CSV against formula injection. A spreadsheet runs a cell that starts with =, +, - or @ as a
// formula, unless an apostrophe comes first. So the export adds an apostrophe to such a name, and the reader removes
// it. A name that already looks guarded, such as '=1, gets a second apostrophe, so that it too is read back
// unchanged.

export function guardFormula(name: string): string {
  return /^'*\s*[=+\-@\t\r＝＋－＠]/.test(name) ? `'${name}` : name;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && guardFormula(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
