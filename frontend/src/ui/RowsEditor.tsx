import { ArrowDown, ArrowUp, Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton } from "./Button";
import { Cell, type Entry } from "./Cell";

export interface Column<Row> extends Entry {
  key: keyof Row & string;
  isWide?: boolean;
  /** Shows something in place of a box to type in, unless it returns nothing. */
  show?: (row: Row, index: number) => ReactNode;
}

interface Props<Row> {
  /** Of the list in the API. */
  name: string;
  noun: string;
  columns: Column<Row>[];
  rows: Row[];
  isOrdered?: boolean;
  /** Returns a new row, given the last. */
  blank(last: Row | undefined): Row;
  onChange(rows: Row[]): void;
}

/** A table to type in, with rows that can be added, removed and perhaps moved. */
export function RowsEditor<Row>({ name, noun, columns, rows, isOrdered, blank, onChange }: Props<Row>) {
  const swap = (a: number, b: number) => onChange(rows.with(a, rows[b] as Row).with(b, rows[a] as Row));
  return (
    <>
      <div className="scrolling" hidden={!rows.length}>
        <table className="table editable">
          <thead>
            <tr>
              {columns.map(({ label, isWide }) => (
                <th key={label} className={isWide ? "wide" : ""}>
                  {label}
                </th>
              ))}
              <th aria-label="Actions" />
            </tr>
          </thead>
          <tbody>
            {rows.map((row, index) => (
              <tr key={index}>
                {columns.map(({ key, label, show, isWide, ...entry }) => (
                  <td key={label} className={isWide ? "wide" : ""}>
                    {show?.(row, index) ?? (
                      <Cell
                        {...entry}
                        name={`${name}.${index}.${key}`}
                        label={`${label} of ${noun} ${index + 1}`}
                        value={row[key]}
                        onChange={(value) => onChange(rows.with(index, { ...row, [key]: value }))}
                      />
                    )}
                  </td>
                ))}
                <td className="tools-cell">
                  {isOrdered && (
                    <>
                      <IconButton
                        icon={ArrowUp}
                        label={`Move ${noun} ${index + 1} up`}
                        disabled={!index}
                        onClick={() => swap(index, index - 1)}
                      />
                      <IconButton
                        icon={ArrowDown}
                        label={`Move ${noun} ${index + 1} down`}
                        disabled={index === rows.length - 1}
                        onClick={() => swap(index, index + 1)}
                      />
                    </>
                  )}
                  <IconButton
                    icon={X}
                    label={`Remove ${noun} ${index + 1}`}
                    onClick={() => onChange(rows.toSpliced(index, 1))}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <Button icon={Plus} onClick={() => onChange([...rows, blank(rows.at(-1))])}>{`Add ${noun}`}</Button>
      </div>
    </>
  );
}
