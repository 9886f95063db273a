import { LinkList } from 'js-sdsl';
import { LinkedList } from 'mnemonist';
import { Yallist } from 'yallist';
import { Chain } from '../../dist/index.js';
import { entries, heapUsed, kinds, sumBySwitch, total } from '../data.js';

const pushing = (create) => ({
  create,
  append: (list, tag, value) => list.push({ tag, value }),
  shift: (list) => list.shift(),
});

const lists = {
  tagchain: {
    ...pushing(() => new Chain(kinds)),
    append: (list, tag, value) => list.append(tag, value),
  },
  yallist: pushing(() => new Yallist()),
  'js-sdsl': {
    create: () => new LinkList(),
    append: (list, tag, value) => list.pushBack({ tag, value }),
    shift: (list) => list.popFront(),
  },
  mnemonist: pushing(() => new LinkedList()),
  array: pushing(() => []),
};

function isOfKind(tag, value) {
  switch (tag) {
    case 'int':
      return Number.isSafeInteger(value);
    case 'float':
      return typeof value === 'number';
    case 'string':
      return typeof value === 'string';
    default:
      return tag === 'boolean' && typeof value === 'boolean';
  }
}

const CHECKED = 'yallist with the same check';
const checked = {
  ...lists.yallist,
  append(list, tag, value) {
    if (!isOfKind(tag, value)) throw new TypeError(`no ${tag}`);
    list.push({ tag, value });
  },
};

function build({ create, append }, all) {
  const list = create();
  for (let at = 0; at < all.length; at++) append(list, all[at].tag, all[at].value);
  return list;
}

const countInts = (all) => all.filter(({ tag }) => tag === 'int').length;

/** The same work for each sort of list. */
const each = (prepare, more) =>
  Object.fromEntries(
    Object.entries({ ...more, ...lists }).map(([name, sort]) => [
      name,
      (size) => prepare(sort, entries(size)),
    ]),
  );

export default [
  {
    title: 'for…of with a switch',
    contenders: each((sort, all) => {
      const list = build(sort, all);
      return { run: () => sumBySwitch(list), expected: total(all) };
    }),
    limits: { yallist: 1, 'js-sdsl': 1 },
  },
  {
    title: 'append',
    contenders: each((sort, all) => ({
      run: () => build(sort, all),
      answer: total,
      expected: total(all),
    })),
    limits: { yallist: 1 },
  },
  {
    title: 'append then shift',
    contenders: each((sort, all) => ({
      run() {
        const list = build(sort, all);
        let ints = 0;
        for (let at = 0; at < all.length; at++) {
          // An array is read by index, since shifting a million takes minutes.
          const { tag } = Array.isArray(list) ? list[at] : sort.shift(list);
          if (tag === 'int') ints++;
        }
        return ints;
      },
      expected: countInts(all),
    })),
    limits: { yallist: 1 },
  },
  {
    title: 'standing queue of 1,000',
    contenders: each(
      (sort, all) => ({
        run() {
          const list = build(sort, all.slice(0, 1000));
          let ints = 0;
          for (let at = 1000; at < all.length + 1000; at++) {
            if (at < all.length) sort.append(list, all[at].tag, all[at].value);
            if (sort.shift(list).tag === 'int') ints++;
          }
          return ints;
        },
        expected: countInts(all),
      }),
      { [CHECKED]: checked },
    ),
    limits: { [CHECKED]: 1.2, yallist: 1.2 },
  },
  {
    title: 'memory',
    unit: 'bytes',
    contenders: each((sort, all) => ({
      measure() {
        // Small integers, which take no room of their own.
        const ints = all.map((_, value) => ({ tag: 'int', value }));
        const before = heapUsed();
        const list = build(sort, ints);
        return { amount: heapUsed() - before, result: total(list) - total(ints) };
      },
      expected: 0,
    })),
    most: 56,
  },
];
