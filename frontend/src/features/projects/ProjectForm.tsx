import type { Project, ProjectValues } from "../../api/types";
import { Field, Form } from "../../ui/Form";
import { CrsField } from "./CrsField";

interface Props {
  project?: Project;
  onSave: (values: ProjectValues) => Promise<unknown>;
}

export function ProjectForm({ project, onSave }: Props) {
  const zone = project?.time_zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set(["UTC", zone, ...Intl.supportedValuesOf("timeZone")])];
  const save = (text: (name: string) => string) =>
    onSave({
      name: text("name"),
      description: text("description"),
      crs: text("crs"),
      vertical_datum: text("vertical_datum"),
      time_zone: text("time_zone"),
    });
  return (
    <Form submit={project ? "Save" : "Create project"} onSubmit={save}>
      <Field name="name" label="Name" defaultValue={project?.name} maxLength={200} required />
      <Field name="description" label="Description" defaultValue={project?.description} />
      <CrsField
        hint="That of your eastings and northings. Left empty, it is asked for when a file needs it."
        initial={project && { code: project.crs, name: project.crs_name }}
      />
      <div className="columns">
        <Field
          name="vertical_datum"
          label="Vertical datum"
          hint="What levels are measured from."
          defaultValue={project?.vertical_datum}
          maxLength={100}
        />
        <Field
          name="time_zone"
          label="Time zone"
          hint="For charts, and times in files."
          defaultValue={zone}
          choices={Object.fromEntries(zones.map((name) => [name, name.replaceAll("_", " ")]))}
        />
      </div>
    </Form>
  );
}
