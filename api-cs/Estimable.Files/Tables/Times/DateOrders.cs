using System.Globalization;

namespace Estimable.Files;

/// <summary>Settles the order of day, month and year from all the dates of a file.</summary>
internal static class DateOrders
{
    public static DateOrder Of(IReadOnlyList<(Column Column, Stamp?[] Stamps)> columns, DateOrder? given)
    {
        var open = columns
            .SelectMany(column =>
                column.Stamps.Select((stamp, row) => (column.Column, Row: row, Stamp: stamp ?? default))
            )
            .Where(cell => cell.Stamp.Form is DateForm.YearLast or DateForm.ShortYear)
            .DistinctBy(cell => (cell.Stamp.Form, cell.Stamp.First, cell.Stamp.Second, cell.Stamp.Third))
            .ToList();
        List<DateOrder> orders = given is { } only ? [only] : [.. Enum.GetValues<DateOrder>()];
        foreach (var (column, row, stamp) in open)
        {
            var fitting = orders.FindAll(order => stamp.Date(order) is not null);
            orders =
                fitting.Count > 0
                    ? fitting
                    : throw column.Error(
                        row,
                        $"is not a date in the order {Key(orders[0])}, which "
                            + $"{(given is null ? "the rows above have" : "dateOrder gives")}."
                    );
        }

        // A last field that never changes is the year: a log does not run on the same day of several years.
        if (orders.Count > 1 && open.TrueForAll(cell => cell.Stamp.Third == open[0].Stamp.Third) && open.Count > 0)
        {
            orders.Remove(DateOrder.YearFirst);
        }

        foreach (var (column, row, stamp) in open.Where(cell => orders.DistinctBy(cell.Stamp.Date).Count() > 1))
        {
            var dates = orders.Select(order =>
                stamp.Date(order)!.Value.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)
            );
            throw column.Error(
                row,
                $"could be {string.Join(" or ", dates)}: day and month are ambiguous. "
                    + $"Set dateOrder to {string.Join(" or ", orders.Select(Key))}."
            );
        }

        return orders[0];
    }

    private static string Key(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day-first",
            DateOrder.MonthFirst => "month-first",
            _ => "year-first",
        };
}
