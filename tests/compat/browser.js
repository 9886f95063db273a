import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { run } from './setup.js';

// A page script, since the policy does not bind code that the test runs through the debugger.
const PROBE = `try { eval('1'); console.log('eval runs'); } catch { console.log('eval is forbidden'); }\n`;

/** Runs a module in headless Chromium under a policy that forbids eval. Gives its first two logs. */
export async function inBrowser(code) {
  const server = createServer(({ url }, response) => {
    const script = url === '/job.js';
    response.setHeader('Content-Security-Policy', "default-src 'none'; script-src 'self'");
    response.setHeader('Content-Type', `text/${script ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(script ? PROBE + code : '<script type="module" src="/job.js"></script>');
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
