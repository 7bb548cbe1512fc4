namespace Estimable.Engine.Filtering

[<RequireQualifiedAccess>]
type internal Estimator =
    /// The Kalman filter alone.
    | Recursive
    /// Least squares for the parameters since the time `from`, over at most `length` moments, beside the filter.
    | Window of from: float * length: int * withBias: bool
    /// Least squares for states and parameters over the last moments.
    | Horizon of moments: int

/// What became of a reading.
[<Struct>]
type internal ReadingVerdict =
    {
        /// The innovation over its expected spread.
        Score: float
        Sd: float
        IsUsed: bool
    }

/// A moment with the estimate that follows from it and all before it. Nodes are never changed, only replaced.
[<ReferenceEquality>]
type internal Node =
    {
        Moment: Moment
        /// The model's `values`, with the inputs that hold from this moment on.
        Values: float[]
        Belief: Belief
        /// One for each of the moment's readings.
        Verdicts: ReadingVerdict[]
        /// One for each gauge.
        Records: InnovationRecord[]
        /// Each gauge's latest reading minus the corrected model. Only the window needs it; otherwise it is empty.
        Bias: float[]
        /// False where the moving horizon's iteration gave up.
        Converged: bool
    }

    member this.UsedReadings: (Reading * ReadingVerdict)[] =
        Array.zip this.Moment.Readings this.Verdicts |> Array.filter (snd >> _.IsUsed)

module internal Moments =
    let empty (time: float) : Moment = { Time = time; IsSample = false; Changes = [||]; Readings = [||] }

    /// Two reports of one time as one, in an order that does not depend on which came first. Of two levels for one
    /// input the later holds; two readings of one gauge are replicates.
    let merge (earlier: Moment) (later: Moment) : Moment =
        let isKept (change: InputChange) = later.Changes |> Array.forall (fun other -> other.Input <> change.Input)
        let readings = Array.append earlier.Readings later.Readings

        let byGaugeAndValue (a: Reading) (b: Reading) =
            if a.Gauge <> b.Gauge then compare a.Gauge b.Gauge
            elif a.Value <> b.Value then compare a.Value b.Value
            else compare a.OwnSd b.OwnSd

        Array.sortInPlaceWith byGaugeAndValue readings

        {
            Time = earlier.Time
            IsSample = earlier.IsSample || later.IsSample || readings.Length > 0
            Changes = Array.append (Array.filter isKept earlier.Changes) later.Changes
            Readings = readings
        }

    /// Rising in time, with one moment for each time.
    let arrange (moments: Moment seq) : Moment[] =
        let arranged = ResizeArray<Moment>()

        for moment in System.Linq.Enumerable.OrderBy(moments, _.Time) do
            if arranged.Count = 0 || arranged[arranged.Count - 1].Time < moment.Time then
                arranged.Add(merge (empty moment.Time) moment)
            else
                arranged[arranged.Count - 1] <- merge arranged[arranged.Count - 1] moment

        arranged.ToArray()

    let applyChanges (moment: Moment) (values: float[]) : float[] =
        let changed = if moment.Changes.Length = 0 then values else Array.copy values

        for change in moment.Changes do
            changed[change.Input] <- change.Level

        changed
