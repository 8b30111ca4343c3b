import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context } from 'mocha';
import { postingList } from '../../scripts/samples/invented-lists';
import { Inspector, byteOfValue, cli, expectText, pickCodec } from '../support/inspector';
import { testDataOrSkip } from '../support/testdata';
import type { WorkbenchWindow } from '../support/workbench';
import { useWindow } from '../support/workbench-hooks';

const CODECS = ['vbyte', 'simple9', 'elias-fano', 'gamma'];

function inventedCollection(_: Context, window: WorkbenchWindow): string {
  const names = ['ash', 'backwater', 'water', 'waterfall', 'willow'];
  const records = names.flatMap((_name, list) => [700, ...postingList(700, 60, list)].map(Number));
  window.writeFile('small.terms', names.join('\n'));
  return window.writeFile('small.docs', new Uint8Array(Uint32Array.of(1, 10_000_000, ...records).buffer));
}

/** Reads the ids of a term without the product's help. */
function idsOf(docs: string, term: string): number[] {
  const words = new Uint32Array(new Uint8Array(readFileSync(docs)).buffer);
  let at = 2;
  const list = readFileSync(docs.replace(/docs$/, 'terms'), 'utf8').split('\n').indexOf(term);
  for (let passed = 0; passed < list; passed++) at += words[at] + 1;
  return [...words.subarray(at + 1, at + 1 + words[at])];
}

const COLLECTIONS = {
  'an invented collection': inventedCollection,
  gcide: (context: Context) => testDataOrSkip(context, 'corpus/gcide.docs'),
};

for (const [title, docsOf] of Object.entries(COLLECTIONS)) {
  describe(`${title}, encoded by the command line`, () => {
    const window = useWindow();
    let water: number[];
    const valueText = (index: number) => `Value ${index} = ${water[index].toLocaleString('en-US')}`;

    before(function () {
      this.timeout(600_000);
      const docs = docsOf(this, window());
      water = idsOf(docs, 'water');
      for (const codec of CODECS)
        cli('encode', docs, '--codec', codec, '-o', join(window().folder, `${codec}.idx`));
    });

    async function openWater(codec: string): Promise<Inspector> {
      const inspector = await Inspector.open(window(), `${codec}.idx`);
      await inspector.showList('water');
      await expectText(inspector.frame.locator('.figures'), `${water.length.toLocaleString('en-US')} values`);
      await expectText(inspector.layout, codec);
      await inspector.goTo('#153');
      await inspector.expectValue(153, water[153]);
      return inspector;
    }

    it('explains a Simple-9 slot, from its selector to its value', async () => {
      const inspector = await openWater('simple9');
      await inspector.field(153, 'payload').hover();
      const gap = water[153] - water[152];
      await expectText(inspector.card, valueText(153));
      await expectText(inspector.card, /selector[01]{4} → \d+ values? of \d+ bits?/);
      await expectText(inspector.card, `${water[152].toLocaleString('en-US')} + ${gap} = `);
      assert.equal(parseInt((await inspector.field(153).locator('.bits').textContent()) ?? '', 2), gap - 1);
    });

    it('explains a VByte byte and its continuation bit', async () => {
      const inspector = await openWater('vbyte');
      for (const role of ['continuation', 'payload']) {
        await inspector.field(role === 'payload' ? 154 : 153, role).hover();
        await expectText(inspector.card, valueText(role === 'payload' ? 154 : 153));
      }
      await expectText(inspector.card, 'the value ends here');
    });

    it('lights both parts of an Elias-Fano value from either', async () => {
      const inspector = await openWater('elias-fano');
      for (const [role, index] of [
        ['high', 154],
        ['low', 155],
      ] as const) {
        await inspector.field(index, role).hover();
        await expectText(inspector.card, valueText(index));
        const lit = await inspector.frame
          .locator('.field.lit')
          .evaluateAll((all) => all.map(({ dataset }) => `${dataset.role} ${dataset.index}`));
        assert.deepEqual(lit, [`high ${index}`, `low ${index}`]);
      }
    });

    it('re-encodes a selection of gamma codes to the same values, beside the original', async () => {
      const original = await openWater('gamma');
      await original.select(153, 160);
      await window().runCommand('Bitstream: Re-encode Selection…');
      await pickCodec(window(), 'simple9');
      const copy = await Inspector.at(window(), 1);
      await expectText(copy.layout, 'simple9');
      await expectText(window().activeTab, 'water.simple9.idx');
      await copy.expectDirty(true);
      assert.equal(await copy.copy('Copy Values'), water.slice(153, 161).join('\n'));
    });

    it('shows what is readable of a truncated copy, and says where and why it stops', async () => {
      const whole = join(window().folder, 'simple9.idx');
      const offset = byteOfValue(whole, 'water', 400);
      window().writeFile('cut.idx', readFileSync(whole).subarray(0, offset));
      const inspector = await Inspector.open(window(), 'cut.idx');
      await expectText(inspector.banners, 'The file is cut short');
      await inspector.showList('water');
      await inspector.expectValue(3, water[3]);
      await expectText(
        inspector.banners,
        /The data ends (inside|before) a 32-bit word\. Expected 32 more bits, found \d+ bits, at byte [\d,]+/,
      );
      await inspector.button(/Show, after \d+ values/).click();
      const last = Number(/after (\d+) values/.exec((await inspector.banners.textContent()) ?? '')?.[1]) - 1;
      assert.ok(last > 350 && last <= 400, `decoding stopped after value ${last}`);
      await inspector.expectValue(last, water[last]);
    });
  });
}
