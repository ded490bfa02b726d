import { api } from "../../api/client";
import { Field, Form, Tick } from "../../ui/Form";
import { useGroundLayer } from "../ground/queries";
import { saveIfReady } from "../imports/exports";
import { useProject } from "../project/context";
import { Downloads } from "../project/Details";

const FORMATS = {
  pdf: "Logs as PDF",
  ags: "AGS 4",
  xlsx: "Excel workbook",
  csv: "CSV tables",
  gpkg: "GeoPackage",
};

/** Without `ids`, it exports every hole. */
export function HoleExport({
  ids,
  isEmpty,
  onDone,
}: {
  ids: string[];
  isEmpty: boolean;
  onDone: () => void;
}) {
  const { path, change } = useProject();
  const cylinders = useGroundLayer("boreholes");
  async function submit(text: (name: string) => string) {
    const format = text("format") as keyof typeof FORMATS;
    const body = { format, ids, coded: format === "pdf" || Boolean(text("coded")) };
    saveIfReady(
      await change(
        "job",
        api.POST("/api/v1/projects/{project_id}/boreholes/exports/", { params: { path }, body }),
      ),
    );
    onDone();
  }
  if (isEmpty) return <p className="muted">The table has no holes. Clear its search, or add some.</p>;
  return (
    <>
      <Form submit="Export" onSubmit={submit}>
        <Field name="format" label="Format" choices={FORMATS} />
        <Tick name="coded" label="Give records their model units, not those logged" />
      </Form>
      <Downloads title="All holes as cylinders" layer={cylinders} />
    </>
  );
}
