// Renders the example's matrix as the picture in the README.
import { join } from 'node:path';
import { auditExample, launch, root } from './support.js';

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1560, height: 1400 } });
await page.setContent(auditExample('html'));
const { y, height } = await page.locator('#access').boundingBox();
await page.screenshot({
  path: join(root, 'docs/images/audit-matrix.png'),
  clip: { x: 0, y: 0, width: 1560, height: y + height + 20 },
});
await browser.close();
