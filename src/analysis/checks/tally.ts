/** The bases of the checks that set a result of ours against somebody else's. */
const COMPARISONS = ['reproduced', 'calibrated', 'assumed'];

/**
 * One sentence on a table of checks. Arithmetic, counts of rows and identities reproduce nothing,
 * and stand apart.
 */
export function tallyOfChecks(
  rows: readonly { readonly status: string; readonly basis: string }[],
): string {
  const compared = rows.filter(
    ({ status, basis }) => COMPARISONS.includes(basis) && status !== 'not-checkable',
  );
  const counts = ['reproduced', 'near', 'calibrated', 'differing'].flatMap((status) => {
    const own = compared.filter((row) => row.status === status);
    const assumed = own.filter(({ basis }) => basis === 'assumed').length;
    return own.length > 0
      ? `${own.length} ${status}${assumed > 0 ? ` (${assumed} on inputs that we assumed)` : ''}`
      : [];
  });
  const unchecked = rows.filter(({ status }) => status === 'not-checkable').length;
  const otherMisses = rows.filter(
    (row) => row.status === 'differing' && !compared.includes(row),
  ).length;
  return [
    compared.length > 0
      ? `Against ${compared.length} published figure${compared.length > 1 ? 's' : ''}: ` +
        `${counts.join(', ')}.`
      : 'No published figure is compared.',
    unchecked > 0 && `${unchecked} cannot be checked.`,
    otherMisses > 0 && `Checks of arithmetic or counts that differ: ${otherMisses}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
