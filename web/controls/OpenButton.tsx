import { useRef } from 'react';
import { Button } from './Button.tsx';

interface OpenButtonProps extends Omit<React.ComponentProps<typeof Button>, 'onClick'> {
  onOpen: (file: File) => unknown;
}

/** Asks for one file. */
export function OpenButton({ onOpen, ...button }: OpenButtonProps): React.JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          target.value = '';
          if (file) onOpen(file);
        }}
      />
    </>
  );
}
