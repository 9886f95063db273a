import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { run } from './setup.js';

// A page script, since the policy does not bind code that the test runs through the debugger. Violations
// are reported in order, so once that of its own `eval` has come, all the job's have.
const WATCH = `let violations = 0;
addEventListener('securitypolicyviolation', ({ sourceFile }) =>
  sourceFile.endsWith('/watch.js') ? console.log(violations) : violations++);
await import('/job.js');
try { eval('1'); console.log('eval runs'); } catch {}`;

/** Runs a module in Chromium under a policy that forbids eval. Gives its log, and how often it tried. */
export async function inBrowser(code) {
  const server = createServer(({ url }, response) => {
    const script = { '/job.js': code, '/watch.js': WATCH }[url];
    response.setHeader('Content-Security-Policy', "default-src 'none'; script-src 'self'");
    response.setHeader('Content-Type', `text/${script ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(script ?? '<script type="module" src="/watch.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const executablePath = run('.', 'which', process.env.CHROMIUM ?? 'chromium').trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  try {
    const page = await browser.newPage();
    return await new Promise((resolve, reject) => {
      const logs = [];
      page.on('pageerror', reject);
      page.on(
        'console',
        (log) => log.type() === 'log' && logs.push(log.text()) === 2 && resolve(logs),
      );
      page.goto(`http://127.0.0.1:${server.address().port}/`).catch(reject);
    });
  } finally {
    await browser.close();
    server.close();
  }
}
