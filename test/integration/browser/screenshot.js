// Renders the example's matrix as the picture in the README.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import UPNG from 'upng-js';
import { auditExample, launch, root } from './support.js';

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1560, height: 1400 } });
await page.setContent(auditExample('html'));
const { y, height } = await page.locator('#access').boundingBox();
const clip = { x: 0, y: 0, width: 1560, height: y + height + 20 };
const image = UPNG.decode(await page.screenshot({ clip }));
await browser.close();

// A palette of 256 colours makes the file a third of the size.
const small = UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, 256);
writeFileSync(join(root, 'docs/images/audit-matrix.png'), Buffer.from(small));
