import { afterAll, beforeAll, expect, it } from 'vitest';
import { startExample } from '../../example/server.js';
import { launch } from './support.js';

let browser, example, page;
beforeAll(async () => {
  [browser, example] = await Promise.all([launch(), startExample()]);
  page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  // The page needs nothing from elsewhere.
  await page.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  await page.goto(example.url);
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
});
afterAll(() => Promise.all([browser?.close(), example?.stop()]));

const SOME_TYPES = ['Applicant', 'Company', 'Employee', 'HireResult', 'JobPostingChanges'];
const documented = async () => {
  const names = await page.locator('.graphiql-doc-explorer-type-name').allTextContents();
  return SOME_TYPES.filter((name) => names.includes(name));
};
const soon = { timeout: 20_000 };

// For 100 ms GraphiQL keeps the operation name of the tab before. A page's timers fire in order,
// so this one comes after GraphiQL's however busy the machine is.
async function showTab(role) {
  await page.locator('.graphiql-tab-button', { hasText: role }).click();
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
}

it.each([
  ['guest', ['Company']],
  ['manager', SOME_TYPES],
  ['employee', ['Applicant', 'Company', 'Employee']],
  ['admin', SOME_TYPES],
  ['guest', ['Company']],
])("the %s's tab documents that role's schema, and its query runs", async (role, types) => {
  await showTab(role);
  await expect.poll(documented, soon).toEqual(types);

  const answer = page.waitForResponse(
    (each) => each.request().postData()?.includes(`query ${role}`) ?? false,
  );
  await page.locator('.graphiql-execute-button').click();
  const body = await (await answer).text();
  expect(body).toContain('Globex');
  expect(body).not.toContain('"errors"');
});

it('documents the role of the tab that a reload comes back to', async () => {
  await showTab('manager');
  const storedTab = () =>
    page.evaluate(() => JSON.parse(localStorage['graphiql:tabState']).activeTabIndex);
  await expect.poll(storedTab, soon).toBe(2);
  await page.reload();
  await expect.poll(documented, soon).toEqual(SOME_TYPES);
});
