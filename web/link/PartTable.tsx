import { Figure } from './Figure.tsx';
import type { Figures, Part } from './rates.ts';

export type Column = [title: string, unit: string, of: (figures: Figures) => number | undefined];

interface PartTableProps {
  title: string;
  columns: Column[];
  parts: Part[];
}

export function PartTable({ title, columns, parts }: PartTableProps): React.JSX.Element {
  return (
    <table aria-label={title}>
      <thead>
        <tr>
          <th scope="col">{title}</th>
          {columns.map(([heading]) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {parts.map(({ key, name, note, figures }) => (
          <tr key={key}>
            <th scope="row">
              <span className="name" title={name}>
                {name}
              </span>{' '}
              <span className="unit">{note}</span>
            </th>
            {columns.map(([heading, unit, of]) => (
              <td key={heading} className="readout">
                <Figure value={of(figures)} unit={unit} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
