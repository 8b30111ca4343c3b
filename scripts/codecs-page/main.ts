// `npm run docs:codecs`
import { writeFileSync } from 'node:fs';
import { runScript } from '../run';
import { CODECS_PAGE, codecsPage } from './page';

runScript(async () => writeFileSync(CODECS_PAGE, await codecsPage()));
