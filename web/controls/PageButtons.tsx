interface PageButtonsProps<Page> {
  pages: readonly Page[];
  page: Page;
  onChange: (page: Page) => void;
}

/** For the `nav` of a card or a dialog that shows one page at a time. */
export function PageButtons<Page extends string>(props: PageButtonsProps<Page>): React.ReactNode {
  return props.pages.map((name) => (
    <button
      key={name}
      type="button"
      className="button"
      aria-pressed={name === props.page}
      onClick={() => props.onChange(name)}
    >
      {name}
    </button>
  ));
}
