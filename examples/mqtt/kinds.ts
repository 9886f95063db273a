import { kind } from 'tagchain';

const origin = { device: kind.string, serial: kind.int };

/** What the devices publish. Each message is a JSON object whose `type` is one of these tags. */
export const kinds = {
  temperature: kind.record({ ...origin, celsius: kind.float }),
  door: kind.record({ ...origin, open: kind.boolean }),
};
