import { z } from 'zod';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { type ReportFacts, UNPUBLISHED } from '../../src/engine/versions/contents.ts';
import {
  checksSection,
  filesSection,
  sourcesSection,
  warningsSection,
} from '../../src/report/appendix.ts';
import { chartData } from '../../src/report/chart-data.ts';
import { Published } from '../../src/report/data/published.ts';
import { findings } from '../../src/report/findings.ts';
import { html } from '../../src/report/markup.ts';
import { page } from '../../src/report/page.ts';

export default defineStage({
  summary: "Writes a version's report, with a section for each kind of table that it knows.",
  params: z.custom<ReportFacts>(),
  inputs: 'any',
  outputs: { html: { file: 'report.html' } },
  run({ params: facts, inputs }) {
    const tables = Object.fromEntries(
      Object.entries(inputs).filter(([name]) => !name.startsWith(UNPUBLISHED)),
    );
    const published = new Published(tables, facts.basis);
    const { payload, leftOut } = chartData(published, facts.projections, inputs);
    const found = findings(published, payload.projections);
    const synthetic = facts.sources.filter((source) => source.synthetic);
    const body = html`
      <header>
        <h1>${facts.title}</h1>
        <p class="lead">${facts.description}</p>
        ${synthetic.length > 0 && html`<p class="notice">This report uses synthetic data. The places marked so are invented, and their figures describe no real population.</p>`}
        <ul id="findings">${found.map(({ sentence, basis }) => html`<li>${sentence}${basis && html` <small>[${basis}]</small>`}</li>`)}</ul>
        ${leftOut.length > 0 && html`<p class="notice">Too large to chart here: ${leftOut.join(', ')}. The files are linked below.</p>`}
        ${facts.warnings.length > 0 && html`<p class="notice">Read the <a href="#warnings">warnings</a> before you use these figures.</p>`}
      </header>
      <div id="charts"><noscript>The charts need JavaScript. Their figures are in the files below.</noscript></div>
      ${checksSection(published)} ${warningsSection(facts.warnings)}
      ${sourcesSection(facts.sources)} ${filesSection(tables, facts.attachments)}`;
    return { html: page(facts.title, body, payload) };
  },
});
