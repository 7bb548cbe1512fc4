namespace Estimable.Files;

/// <summary>Brings a column from the unit in its heading to the model's, or says why it was left alone.</summary>
internal static class UnitConversion
{
    public static double[] Read(Source source, NumberReader numbers, Table table, bool? convert, List<string> notes)
    {
        var (column, variable) = (source.Cells, source.Wanted.Variable);
        var (written, wanted) = (column.Heading.Unit is "-" ? "" : column.Heading.Unit, variable.Unit);
        var inPercent = (written == "" ? wanted : written).Contains('%', StringComparison.Ordinal);
        var values = numbers.Read(column, inPercent);
        var title = Wording.Quote(column.Heading.Text);
        if (!inPercent && Enumerable.Range(0, column.Count).Any(row => column[row].EndsWith('%')))
        {
            notes.Add($"Percentages in {title} are read as fractions, because the unit of {variable.Name} is not %.");
        }

        var (from, to) = (Units.Parse(written), Units.Parse(wanted));
        if (
            written == ""
            || written == wanted
            || (wanted == "" && !inPercent)
            || (from is not null && Same(from.Value, to))
        )
        {
            return values;
        }

        var difference =
            $"{title} is in {Wording.Printable(written)}, and the model's {variable.Name} "
            + (wanted == "" ? "has no unit" : $"is in {wanted}");
        if (convert == false || from is not { } given || to is not { } target || given.Dimension != target.Dimension)
        {
            notes.Add($"{difference}. The numbers are taken as they are: check that this is right.");
            return values;
        }

        if (convert is null && given.Zero != target.Zero)
        {
            throw table.HeaderError(
                $"{difference}. Set convertUnits to true for a temperature, "
                    + "or to false to take the numbers as they are.",
                column.Index
            );
        }

        notes.Add($"{difference}, so it is converted.");
        return Array.ConvertAll(values, value => ((value * given.Factor) + given.Zero - target.Zero) / target.Factor);
    }

    private static bool Same(Unit one, Unit? other) =>
        other is { } unit
        && (one.Dimension, one.Zero) == (unit.Dimension, unit.Zero)
        && Math.Abs((one.Factor / unit.Factor) - 1) < 1e-12;
}
