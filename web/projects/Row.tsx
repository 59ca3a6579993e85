import { type ReactNode, useState } from 'react';
import { Button } from '../controls/Button.tsx';

/** Runs what a button asks for, and shows why if it fails. */
export type Attempt = (work: () => unknown) => void;

interface RowProps {
  title: string;
  detail: string;
  /** What else goes with it, for the question that is asked first. */
  warning?: string;
  current?: boolean;
  /** In place of the title and the detail. */
  lead?: ReactNode;
  onDelete?: () => void;
  children?: ReactNode;
}

export function Caption({ title, detail }: Pick<RowProps, 'title' | 'detail'>): React.JSX.Element {
  return (
    <span className="about">
      <strong className="name">{title}</strong> <span>{detail}</span>
    </span>
  );
}

/** Something that is kept, and can be deleted after a second press. */
export function Row(props: RowProps): React.JSX.Element {
  const { title, detail, warning = '', current, lead, onDelete, children } = props;
  const [doubting, setDoubting] = useState(false);
  return (
    <li className="kept" aria-current={current}>
      {doubting ? (
        <>
          <Caption title={title} detail={`Delete for good${warning}?`} />
          <Button
            icon="delete"
            label="Delete"
            captioned
            onClick={() => {
              setDoubting(false);
              onDelete?.();
            }}
          />
        </>
      ) : (
        <>
          {lead ?? <Caption title={title} detail={detail} />}
          {children}
        </>
      )}
      <Button
        icon={doubting ? 'close' : 'delete'}
        label={`${doubting ? 'Keep' : 'Delete'} ${title}`}
        disabled={!onDelete}
        onClick={() => setDoubting(!doubting)}
      />
    </li>
  );
}
