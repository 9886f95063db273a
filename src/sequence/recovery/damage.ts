// What a gap does inside an `anyOrder`, whose fields give no place that would show a resend.
//
// | Event                       | State                             | What happens                       |
// | --------------------------- | --------------------------------- | ---------------------------------- |
// | a field takes a gap         | any                               | No repeat replaces a field now.    |
// |                             | a resend could only be this one's | The `anyOrder` awaits that resend. |
// | a node for a full field     | its gap is awaited                | The node takes the gap's place.    |
// | every field is full         | a gap is awaited                  | The `anyOrder` stays open.         |
// | the `anyOrder` starts again | any                               | Its gaps are awaited no more.      |
import { Expectation, Gap, type Damage, type Draft, type Repetition, type Step } from '../draft.js';

/** Marks a draft's group as one in which a skipped record lay. */
export const damageOf = (draft: Draft): Damage =>
  (draft.damage ??= { mayReplace: true, awaited: [], hasFilled: false, nodesOf: draft });

/** `parts` are the fields of the `anyOrder`, and `next` is the step after it. */
export function onGapInField(
  draft: Draft,
  gap: Gap,
  part: Repetition,
  parts: readonly Repetition[],
  next: Step,
): void {
  const damage = damageOf(draft);
  damage.mayReplace = false;
  if (!draft.keeper.resends || part.max === Infinity) return;
  if (new Expectation(draft, next).tags.has(gap.tag)) {
    if (part.field?.shared.includes(gap.tag) || draft.counts[part.counter] !== 1) return;
    // In a steady order it could begin these fields anew, unless a required one comes before it.
    if (!parts.some((other) => other !== part && other.min > 0 && draft.counts[other.counter])) {
      return;
    }
  }
  damage.awaited = [...damage.awaited, { gap, part }];
}

/** Lets a node take the place of an awaited gap, unless the field has gone on to hold nodes. */
export function fillGap(draft: Draft, damage: Damage, tag: unknown, part: Repetition): boolean {
  const found = damage.awaited.find((one) => one.part === part && one.gap.tag === tag);
  if (!found) return false;
  const { nodes, size } = damage.nodesOf;
  const at = nodes.indexOf(found.gap);
  const later = at < 0 ? [] : nodes.slice(at, size);
  const inner: readonly unknown[] = part.field?.inner ?? [];
  if (later.some((node) => !(node instanceof Gap) && inner.includes(node.tag))) return false;
  damage.awaited = damage.awaited.filter((one) => one !== found);
  if (at >= 0 && damage.nodesOf === draft) draft.drop(at);
  return (damage.hasFilled = true);
}

export const isAwaiting = ({ awaited }: Damage, parts: readonly Repetition[]): boolean =>
  awaited.some(({ part }) => parts.includes(part));

export function stopAwaiting(damage: Damage, parts: readonly Repetition[]): void {
  damage.awaited = damage.awaited.filter(({ part }) => !parts.includes(part));
}
