import { ChevronLeft, ChevronRight, Download, Scan, X } from "lucide-react";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { saveAs } from "../../api/download";
import type { Condition } from "../../api/types";
import { Button, IconButton } from "../../ui/Button";
import { counted, fixed, measured, MISSING } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { attempt } from "../../ui/Toasts";
import { useProject } from "../project/context";
import { select, useSelected, useView } from "../project/view";
import { useLooking } from "./marks";
import { ELEMENTS, PAGE, useFound, useZoomToElements } from "./queries";
import type { State } from "./tree";

const OTHERS: Record<State, string> = {
  xray: "X-ray the rest",
  hidden: "Hide the rest",
  shown: "Keep the rest",
};

/** What the query has found. A chart or the boreholes take its place while they are open. */
export function Results() {
  const conditions = useLooking((looking) => looking.conditions);
  const isCovered = useView(({ hasTable, selection }) => hasTable || selection?.kind === "sensor");
  return conditions && !isCovered && <Table key={JSON.stringify(conditions)} conditions={conditions} />;
}

function Table({ conditions }: { conditions: Condition[] }) {
  const [{ units, path }, others, zoom] = [
    useProject(),
    useLooking((looking) => looking.others),
    useZoomToElements(),
  ];
  const [offset, setOffset] = useState(0);
  const [query, selected] = [useFound(offset), useSelected("element")];
  const { count = 0, ids = {} } = query.data ?? {};

  async function save(format: "csv" | "xlsx") {
    const asked = { params: { path }, body: { conditions, format }, parseAs: "blob" as const };
    saveAs(await answer(api.POST(`${ELEMENTS}export/`, asked)), `elements.${format}`);
  }

  function text(value: unknown, unit: string): string {
    if (typeof value === "boolean") return value ? "Yes" : "No";
    return typeof value === "number" && unit
      ? measured(value / units.of(unit).size, "", 5)
      : String(value ?? MISSING);
  }

  return (
    <section className="drawer results floating" aria-label="Results" aria-busy={query.isFetching}>
      <header className="row wrap">
        <h2 className="grow">{query.data ? counted(count, "element") : "Results"}</h2>
        {count > PAGE && (
          <span className="row">
            <IconButton
              icon={ChevronLeft}
              label="Previous rows"
              disabled={!offset}
              onClick={() => setOffset(offset - PAGE)}
            />
            <span className="small muted number">{`${fixed(offset + 1)} to ${fixed(Math.min(offset + PAGE, count))}`}</span>
            <IconButton
              icon={ChevronRight}
              label="Next rows"
              disabled={offset + PAGE >= count}
              onClick={() => setOffset(offset + PAGE)}
            />
          </span>
        )}
        <select
          aria-label="All that is not found"
          value={others}
          onChange={({ target }) => useLooking.setState({ others: target.value as State })}
        >
          {Object.entries(OTHERS).map(([state, words]) => (
            <option key={state} value={state}>
              {words}
            </option>
          ))}
        </select>
        <IconButton
          icon={Scan}
          label="Zoom to the results"
          disabled={!count}
          onClick={() => attempt(zoom(ids))}
        />
        <Button icon={Download} disabled={!count} onClick={() => attempt(save("xlsx"))}>
          Excel
        </Button>
        <Button disabled={!count} onClick={() => attempt(save("csv"))}>
          CSV
        </Button>
        <IconButton
          icon={X}
          label="Close the results"
          onClick={() => useLooking.setState({ conditions: null })}
        />
      </header>
      <div className="scrolling">
        <Loaded query={query}>
          {({ columns, rows }) =>
            !count ? (
              <p className="centred muted">No element meets all the conditions. Remove one, or loosen it.</p>
            ) : (
              <table className="table clickable">
                <thead>
                  <tr>
                    {columns.map(({ field, label, unit, kind }) => (
                      <th key={field} className={kind === "number" ? "number" : ""}>
                        {unit ? `${label} (${units.of(unit).symbol})` : label}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {rows.map(({ asset: assetId, global_id: globalId, cells }) => (
                    <tr
                      key={assetId + globalId}
                      aria-current={selected?.assetId === assetId && selected.globalId === globalId}
                      onClick={() => select({ kind: "element", assetId, globalId })}
                      onDoubleClick={() => attempt(zoom({ [assetId]: [globalId] }))}
                    >
                      <th>
                        <button type="button">{String(cells[0] ?? "Unnamed")}</button>
                      </th>
                      {columns.slice(1).map(({ field, unit, kind }, index) => (
                        <td key={field} className={kind === "number" ? "number" : ""}>
                          {text(cells[index + 1], unit)}
                        </td>
                      ))}
                    </tr>
                  ))}
                </tbody>
                <tfoot>
                  <tr>
                    <th>Sum</th>
                    {columns.slice(1).map(({ field, unit, sum, count: known }) => (
                      <td key={field} className="number">
                        {sum !== null && known < count && (
                          <span className="small muted">{`${fixed(known)} of ${fixed(count)}: `}</span>
                        )}
                        {sum !== null && text(sum, unit)}
                      </td>
                    ))}
                  </tr>
                </tfoot>
              </table>
            )
          }
        </Loaded>
      </div>
    </section>
  );
}
