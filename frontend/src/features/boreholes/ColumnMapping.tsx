import type { ColumnChoice, Preview } from "../../api/types";
import { counted } from "../../ui/format";
import { useFields } from "./queries";

const LENGTHS = ["m", "ft", "usft", "cm", "mm", "in"];

interface Props {
  table: Preview["tables"][number];
  choices: ColumnChoice[];
  onChoose(choice: ColumnChoice): void;
}

/** What each column of a table is taken for, and in which unit. */
export function ColumnMapping({ table, choices, onChoose }: Props) {
  const fields = useFields();
  return (
    <section className="stack tight">
      <h3>
        {table.name}: {counted(table.row_count, "row")}
      </h3>
      <table className="table">
        <thead>
          <tr>
            {["Column", "Has", "Is", "In"].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.columns.map(({ examples, ...proposed }, index) => {
            const chosen = choices.findLast(
              (each) => each.table === table.name && each.heading === proposed.heading,
            );
            const choice = { ...proposed, table: table.name, ...chosen };
            const { heading, field, unit } = choice;
            const about = fields.find(({ name }) => name === field);
            return (
              <tr key={index}>
                <th>{heading}</th>
                <td className="examples muted clipped" title={examples.join("\n")}>
                  {examples.join(" · ")}
                </td>
                <td>
                  <select
                    aria-label={`Meaning of ${heading}`}
                    value={field}
                    onChange={({ target }) => onChoose({ ...choice, field: target.value as typeof field })}
                  >
                    {fields.map(({ name, title }) => (
                      <option key={name} value={name}>
                        {title}
                      </option>
                    ))}
                  </select>
                </td>
                <td>
                  {about?.kind === "length" && (
                    <select
                      aria-label={`Unit of ${heading}`}
                      value={unit}
                      onChange={({ target }) => onChoose({ ...choice, unit: target.value })}
                    >
                      {[...new Set([proposed.unit, unit, ...LENGTHS])].map((each) => (
                        <option key={each} value={each}>
                          {each || "–"}
                        </option>
                      ))}
                    </select>
                  )}
                  {about?.unit && (
                    <input
                      key={unit}
                      size={5}
                      aria-label={`Unit of ${heading}`}
                      placeholder={about.unit}
                      defaultValue={unit}
                      onBlur={({ target }) =>
                        target.value !== unit && onChoose({ ...choice, unit: target.value })
                      }
                    />
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
