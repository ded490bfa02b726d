import type { components } from "./schema";

type Schemas = components["schemas"];

export type Alarm = Schemas["Alarm"];
export type Asset = Schemas["Asset"];
export type AssetIndex = Schemas["Index"];
export type AssetVersion = Schemas["KeptVersion"];
export type Borehole = Schemas["Borehole"];
export type BoreholeRecord = Schemas["BoreholeRecord"];
export type BoreholeValues = Schemas["BoreholeRecordRequest"];
export type ColumnChoice = Schemas["ColumnChoiceRequest"];
export type Condition = Required<Schemas["ElementConditionRequest"]>;
export type Corridor = Schemas["Corridor"];
export type CorridorValues = Schemas["CorridorRequest"];
export type Detector = Schemas["Detector"];
export type Device = Schemas["Device"];
export type Element = Schemas["Element"];
export type ElementField = Schemas["ElementField"];
export type ElementLegend = Schemas["ElementLegend"];
export type ExportOptions = Schemas["ExportOptionsRequest"];
export type FieldLog = Schemas["FieldLog"];
export type FieldPack = Schemas["Pack"];
export type WholeFieldLog = Schemas["WholeLog"];
export type GroundFormat = Schemas["GroundExportRequest"]["format"];
export type GroundSettings = Schemas["PatchedGroundSettingsRequest"];
export type GroundVersion = Schemas["GroundVersion"];
export type HitGroup = Schemas["HitGroup"];
export type ImportOptions = Schemas["OptionsRequest"];
export type Job = Schemas["Job"];
export type Layer = Schemas["Layer"];
export type Limit = Schemas["Limit"];
export type MapSubject = Schemas["MapQueryRequest"]["of"];
export type Overlay = Schemas["Overlay"];
export type Place = Schemas["SpatialElement"];
export type Point = Schemas["Point"];
export type Preview = Schemas["Preview"];
export type Problem = Schemas["Problem"];
export type Project = Schemas["Project"];
export type ProjectBaseMap = Schemas["ProjectBaseMap"];
export type ProjectEvent = Schemas["Event"];
export type ProjectValues = Schemas["ProjectRequest"];
export type Refusal = Schemas["Error"];
export type Region = Schemas["Region"];
export type RegionValues = Schemas["RegionRequest"];
export type Replay = Schemas["Replay"];
export type Role = Schemas["Role"];
export type Rule = Schemas["Rule"];
export type Score = Schemas["Score"];
export type Sensor = Schemas["Sensor"];
export type SensorKind = Schemas["SensorKind"];
export type Session = Schemas["Session"];
export type Stance = Schemas["Stance"];
export type Stratum = Schemas["Stratum"];
export type Summary = Schemas["Summary"];
export type TestResult = Schemas["Result"];
export type Tracker = Schemas["Tracker"];
export type Unit = Schemas["Unit"];
export type VoxelModel = Schemas["VoxelModel"];
export type VoxelQuestion = Schemas["VoxelViewQueryRequest"];
export type VoxelSettings = Schemas["PatchedVoxelSettingsRequest"];
export type VoxelView = Schemas["VoxelView"];
export type Zone = Required<Schemas["Zone"]>;

/** Times are seconds since 1970, in rising order. */
export interface Series {
  times: number[];
  values: number[];
}

export interface Readings {
  type: "readings";
  replay_id: string | null;
  series: (Series & { sensor_id: string })[];
}

export type LiveMessage =
  { type: "ready"; last_event: number } | ({ type: "event" } & ProjectEvent) | Readings;
export type LevelSet = Schemas["LevelSet"];
export type Excavation = Schemas["Excavation"];
export type MemberKind = Schemas["MemberKind"];
export type PitSurvey = Schemas["PitSurvey"];
export type PitFormat = Schemas["PitFormat"];
export type Deleted = Schemas["Deleted"];
