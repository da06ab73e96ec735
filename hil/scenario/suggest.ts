import { distance } from 'fastest-levenshtein';

/** Ends a sentence about a word that is not among `known`: with the one that was probably meant, or with all. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  const sorted = (text: string): string => [...text].sort().join('');
  const cost = (candidate: string): number => {
    const wanted = candidate.toLowerCase();
    const abridged = Math.min(typed.length, wanted.length) >= 3 && (wanted.includes(typed) || typed.includes(wanted));
    const edits = distance(typed, wanted);
    return Math.min(edits, sorted(typed) === sorted(wanted) ? 1 : edits, abridged ? 1.5 : edits);
  };
  const [best] = [...known].sort((a, b) => cost(a) - cost(b));
  const close = best !== undefined && cost(best) <= Math.max(1.5, typed.length / 3);
  return close ? `did you mean "${best}"?` : `use one of ${known.join(', ')}`;
}
