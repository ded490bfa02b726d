import { PenLine } from "lucide-react";
import type { GroundSettings } from "../../api/types";
import { Button } from "../../ui/Button";
import { Field, Form, Tick } from "../../ui/Form";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";
import { LengthField } from "../project/LengthField";
import { METHODS } from "./methods";
import { useGroundSettings } from "./queries";
import { takeTool } from "./sketch";

export function SettingsForm({ onDone }: { onDone: () => void }) {
  const { units } = useProject();
  const { query, save } = useGroundSettings();
  const submit = (text: (name: string) => string) =>
    save({
      method: text("method") as GroundSettings["method"],
      margin_m: units.read(text("margin_m")),
      base_level: units.read(text("base_level")),
      ...(text("drop") && { outline: null }),
    }).then(onDone);
  return (
    <Loaded query={query}>
      {({ method, outline, margin_m, base_level }) => (
        <Form submit="Save and rebuild" onSubmit={submit}>
          <Field name="method" label="Method" choices={METHODS} defaultValue={method} />
          <LengthField
            name="base_level"
            label="Level of the base"
            placeholder="Under the deepest hole"
            metres={base_level}
          />
          <LengthField
            name="margin_m"
            label="Margin around the holes"
            placeholder="4% of the site's width"
            hint={outline ? "It has no effect while there is a drawn outline." : undefined}
            metres={margin_m}
          />
          {outline && <Tick name="drop" label="Drop the drawn outline" />}
          <div className="row">
            <Button icon={PenLine} onClick={() => takeTool("extent")}>
              Draw an outline
            </Button>
          </div>
          <p className="small muted">The order of the units is under Boreholes, Units.</p>
        </Form>
      )}
    </Loaded>
  );
}
