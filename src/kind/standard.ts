// Every kind is a Standard Schema, version 1: https://standardschema.dev
import { messageOf } from '../helpers/show.js';
import { adopter, HELD_OR_JSON, type Adopter } from './adopt.js';
import { Fault } from './fault.js';
import type { Rules, Standard } from './kind.js';

export function standardOf<T>(rules: Rules<T>): Standard<T> {
  let adopt: Adopter | undefined;
  return {
    version: 1,
    vendor: 'tagchain',
    validate(given) {
      try {
        const value = (adopt ??= adopter(rules, HELD_OR_JSON))(given);
        // Each part has gone through its own kind.
        if (!(value instanceof Fault)) return { value: value as T };
        return { issues: [{ message: value.reason(), path: value.path }] };
      } catch (error) {
        return { issues: [{ message: messageOf(error), path: [] }] };
      }
    },
  };
}
