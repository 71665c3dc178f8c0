/** Filters the rows of the page. Without it they are all shown. */
export const SCRIPT = `
const search = document.getElementById('search');
const everyRow = document.getElementById('every-row');
const onlyChanges = document.getElementById('only-changes');
const rows = [...document.querySelectorAll('tbody tr')].map((row) => ({
  row,
  text: [...row.cells].map((cell) => cell.textContent).join(' ').toLowerCase(),
}));

function filter() {
  const words = search.value.toLowerCase().split(/\\s+/).filter(Boolean);
  const showsAll = words.length > 0 || everyRow?.checked;
  for (const { row, text } of rows) {
    const isFolded = !showsAll && row.classList.contains('inherited');
    const isUnchanged = onlyChanges?.checked && !row.classList.contains('changed');
    row.hidden = isFolded || isUnchanged || !words.every((word) => text.includes(word));
  }
  for (const section of document.querySelectorAll('section')) {
    section.hidden = !section.querySelector('tbody tr:not([hidden])');
    document.querySelector('nav [href="#' + section.id + '"]').hidden = section.hidden;
  }
  const shown = rows.filter(({ row }) => !row.hidden).length;
  document.getElementById('count').value = shown + ' of ' + rows.length + ' rows';
}

document.addEventListener('input', filter);
document.addEventListener('keydown', (event) => {
  if (event.key === '/' && event.target !== search) {
    event.preventDefault();
    search.focus();
  } else if (event.key === 'Escape') {
    search.value = '';
    filter();
  }
});
document.querySelector('search').hidden = false;
filter();
`;
