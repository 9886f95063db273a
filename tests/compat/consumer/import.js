import * as root from 'tagchain';
import * as csv from 'tagchain/csv';
import * as jsonl from 'tagchain/jsonl';
import * as objects from 'tagchain/objects';
import * as xml from 'tagchain/xml';
import * as pattern from 'ts-pattern';
import { job } from './job.js';

console.log(JSON.stringify(await job([root, csv, jsonl, xml, objects, pattern])));
