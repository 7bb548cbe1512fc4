using Estimable.Files;

namespace Estimable.Tests.Studies;

/// <summary>A folder with a first-order tank, x' = u - k x with y = 2 x, and a little data.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly ScratchFolder folder = new();

    public StudyFolder()
    {
        Write(
            "tank.mo",
            """
            model Tank
              parameter Real k(min=0) = 0.5, gain = 2, spare = 0;
              input Real u(start=0);
              output Real x(unit="m", start=1), y;
            equation
              der(x) = u - k*x;
              y = gain*x;
            end Tank;
            """
        );
        Write("run.csv", "time,u,x\n0,1,1\n1,1,1.39\n2,0,1.63\n3,0,0.99\n");
    }

    public string PathOf(string name) => folder.PathOf(name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        return folder.Write(name, text);
    }

    /// <summary>Writes a study whose first line names the tank.</summary>
    public string Study(string rest) => Write("study.yaml", $"model: tank.mo\n{rest}\n");

    public StudyFile Load(string rest) => StudyFile.Load(Study(rest));

    public void Dispose() => folder.Dispose();
}
