// Which field an element or attribute is for, and whether an element is a list or its only item.
import { fieldsIn, required, type Fields, type Rules } from '../../kind/rules.js';
import { looseName } from '../names.js';
import { nameOf, type Element } from './elements.js';

export function fieldFor(fields: Fields, name: string): Fields[number] | undefined {
  const exact = fields.find((field) => field.name === name);
  return exact ?? fields.find((field) => looseName(field.name) === looseName(name));
}

/** In `<text name="title">` the attribute names the field, but in `<author name="Ada"/>` it is one. */
export function fieldOfChild(fields: Fields, child: Element): Fields[number] | undefined {
  const byElement = fieldFor(fields, child.local);
  if (byElement && fieldFor(fieldsWithin(byElement.rules), 'name')) return byElement;
  return fieldFor(fields, nameOf(child)) ?? byElement;
}

/** Whether an element has fields of a list's items, rather than children that have them. */
export function looksLikeItem(element: Element, list: Rules): boolean {
  const fields = fieldsWithin(list);
  const isField = (name: string): boolean => fieldFor(fields, name) !== undefined;
  const hasField = ({ attributes, children }: Element): boolean =>
    attributes.some(([key, text]) => isField(key) && !describesList(key, text)) ||
    children.some(({ local }) => isField(local));
  return (
    hasField(element) && !element.children.some((child) => !isField(child.local) && hasField(child))
  );
}

const describesList = (key: string, text: string): boolean =>
  /^(type=array|(count|length|size)=0)$/i.test(`${key}=${text}`);

/** The fields of a record, or of the records in a list. */
function fieldsWithin(rules: Rules): Fields {
  const kind = required(rules);
  return fieldsIn(kind.type === 'list' ? required(kind.inner) : kind) ?? [];
}
