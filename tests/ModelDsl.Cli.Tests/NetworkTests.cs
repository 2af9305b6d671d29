using System.Text;
using System.Text.Json;
using ModelDsl.IO;

namespace ModelDsl.Cli.Tests;

public sealed class NetworkTests : IDisposable
{
    private readonly Scratch scratch = new();

    public NetworkTests() => File.Copy(Modeldsl.Sample("LeakyIntegrateAndFire"), scratch["Leaky.cs"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_three_cells_lock_while_their_phase_model_slips()
    {
        JsonElement answer = Modeldsl.Answer("network", Sample("three-cells"), "--report", scratch["page.html"], "--csv", scratch["tables"]);

        Assert.Equal(("locked", "1:1", "unlocked"), (answer.Text("full", "state"), answer.Text("full", "ratio"), answer.Text("phaseModel", "state")));
        Assert.Equal(4.692798870815, answer.Number("full", "period"), 1e-7);
        Assert.Equal(0.09384852851174, answer.Number("phaseModel", "criticalStrength"), 1e-7);
        Assert.StartsWith("They disagree", answer.Text("message"));
        Assert.All(["Raster of the full network", "Phase differences in the phase model", "Order parameter"], title => Assert.Contains(title, File.ReadAllText(scratch["page.html"])));
        Assert.True(File.ReadLines(scratch["tables/raster.csv"]).Count() > 1900);
    }

    [Theory]
    [InlineData("a", "unlocked")]
    [InlineData("b", "locked")]
    [InlineData("c", "harmonic")]
    [InlineData("d", "suppressed")]
    public void Chows_panels_have_their_four_states(string panel, string state) =>
        Assert.Equal(state, Modeldsl.Answer("network", Sample("chow-" + panel), "--run", "full", "--tolerance", "1e-7").Text("full", "state"));

    [Fact]
    public void The_ring_settles_on_the_wave_that_the_dispersion_relation_gives()
    {
        JsonElement answer = Modeldsl.Answer("network", Sample("ring-wave"));

        Assert.True(answer.At("agree").GetBoolean());
        Assert.Equal(1 / answer.Number("phaseModel", "waves", 1, "frequency"), answer.Number("phaseModel", "period"), 1e-8);
        Assert.All(answer.Numbers("full", "lags").Skip(1), (lag, k) => Assert.Equal((7 - k) / 8.0, lag, 1e-6));
    }

    [Fact]
    public void A_file_of_version_1_keeps_its_answer()
    {
        JsonElement answer = Modeldsl.Answer("network", Path.Combine(Modeldsl.Repository, "tests", "ModelDsl.Cli.Tests", "Data", "network-version-1.json"));

        Assert.Equal(Math.Log(3), answer.Number("full", "period"), 1e-10);
        Assert.Equal([0, 0], answer.Numbers("full", "lags"));
        Assert.Equal(Math.Log(3), answer.Number("phaseModel", "period"), 1e-10);
    }

    [Fact]
    public void The_schema_lists_the_keys_that_the_reader_takes() => Assert.Equal(NetworkFile.Keys,
        JsonDocument.Parse(File.ReadAllText(Path.Combine(Modeldsl.Repository, "docs", "network.schema.json"))).RootElement.At("properties").EnumerateObject().Select(key => key.Name));

    [Fact]
    public void A_cell_with_no_cycle_of_its_own_still_gives_the_full_result()
    {
        JsonElement answer = Modeldsl.Answer("network", Network("""
            "cells": [{}, { "I": 0.95 }], "topology": [[0, 1, 1]]
            """));

        Assert.Equal(("harmonic", "2:1"), (answer.Text("full", "state"), answer.Text("full", "ratio")));
        Assert.Equal(JsonValueKind.Null, answer.At("phaseModel", "state").ValueKind);
        Assert.Contains("Cell 1 has no cycle", answer.Text("phaseModel", "message"));
    }

    [Fact]
    public void Files_as_people_save_them_read_like_clean_ones()
    {
        string clean = Modeldsl.Run("network", Network("""
            "cells": [{}, { "I": 1.45 }], "topology": [[0, 1, 1.5], [1, 0, 0.25]]
            """), "--json").Expect(0).Output;
        File.WriteAllText(scratch["edges.csv"], "Weight;To;From\r\n1,5;1;0\r\n0,25;0;1\r\n;;\r\n", Encoding.UTF8);
        File.WriteAllText(scratch["saved.json"], """
            { /* a pair */ "Model": ".\\Leaky.cs", "COUPLING": "Kick", "strength": "0.2", "time": 6e1, // long enough
              "cells": [{}, { "i": 1.45, },], "Topology": "edges.csv", "phases": null, }
            """, Encoding.Unicode);

        Assert.Equal(clean, Modeldsl.Run("network", scratch["saved.json"], "--json").Expect(0).Output);
    }

    [Theory]
    [InlineData("'cells': 2, 'strenght': 1", "net.json(2): strenght: unknown key")]
    [InlineData("'cells': 2, 'Time': 1", "Time: this key is also given on line 1")]
    [InlineData("'cells': 2, 'version': 2, 'novelty': 1", "the file is of version 2")]
    [InlineData("'cells': 2, 'kick': 'v'", "each name a coupling")]
    [InlineData("'topology': 'ring'", "the key 'cells' is missing")]
    [InlineData("'cells': 2.5", "cells: '2.5' is not a whole number")]
    [InlineData("'cells': 1e9", "between 1 and 1000000")]
    [InlineData("'cells': 5000", "may have 20,000,000 connections")]
    [InlineData("'cells': [{}, { 'J': 1 }]", "cells[1].J: ")]
    [InlineData("'cells': [{}, 3]", "cells[1]: expected an object")]
    [InlineData("'cells': 2, 'topology': 'star'", "none of all-to-all, ring and chain")]
    [InlineData("'cells': 2, 'topology': [[0, 1],\n[1, 2]]", "net.json(3): topology[1][1]: cell 2 is out of range")]
    [InlineData("'cells': 2, 'topology': [[0, 1, 'heavy']]", "topology[0][2]: 'heavy' is not a finite number")]
    [InlineData("'cells': 2, 'topology': [[0, 1, 1e999]]", "'1e999' is not a finite number")]
    [InlineData("'cells': 2, 'topology': [{ 'from': 0 }]", "needs both")]
    [InlineData("'cells': 2, 'phases': [0]", "1 phases for 2 cells")]
    [InlineData("'cells': [{ 'v': 0.5 }], 'phases': [0]", "'phases' also gives this cell's start")]
    [InlineData("'cells': 2 'seed': 1", "net.json(2,12): this is not valid JSON")]
    [InlineData("'cells': [[[[[[[[[[[[[[[[[[[[2", "nested more than 16 deep")]
    public void A_fault_gets_its_place_and_cause(string keys, string message) => Assert.Contains(message, Modeldsl.Refusal("network", Network(keys.Replace('\'', '"'))));

    [Theory]
    [InlineData("from,to,weight\n0,1,1\n1,7,1\n", "edges.csv(3): in column 2 ('to'), cell 7 is out of range")]
    [InlineData("from,to,weight\n0,1,1\n1,0,heavy\n", "edges.csv(3): column 3 ('weight')")]
    [InlineData("from,to,g\n0,1,0.5\n", "no column is headed 'weight'")]
    public void A_fault_in_an_edge_list_gets_its_line(string table, string message)
    {
        scratch.Write("edges.csv", table);
        Assert.Contains(message, Modeldsl.Refusal("network", Network("\"cells\": 2, \"topology\": \"edges.csv\"")));
    }

    [Fact]
    public void Reduce_delays_and_filters_H_and_gives_the_largest_mismatch()
    {
        // With T = ln 3, Z = exp(t)/1.5, and so H(φ) = 3^(1 − φ) / 1.5T.
        double period = Math.Log(3);
        JsonElement Reduce(params string[] options) => Modeldsl.Answer(["reduce", scratch["Leaky.cs"], "--coupling", "Kick", "--samples", "4", .. options]);
        JsonElement plain = Reduce("--mismatch", "I");

        Assert.Equal(2 / (1.5 * period), plain.Number("hShape", "jump"), 1e-9);
        Assert.Equal(2 / (1.5 * period * period) * 0.75 * period * period, plain.Number("mismatch", "largestDifference"), 1e-8);
        Assert.Equal(plain.Number("h", 1), Reduce("--delay", $"{period / 4:R}".Replace(',', '.')).Number("h", 2), 1e-9);

        // A box one period long leaves only the mean.
        scratch.Write("box.csv", FormattableString.Invariant($"time,value\n0,1\n{period:R},1\n"));
        Assert.All(Reduce("--filter", scratch["box.csv"]).Numbers("h"), value => Assert.Equal(2 / (1.5 * period), value, 1e-9));
        Assert.Equal(0, Reduce("--filter", "alpha:0.2").Number("hShape", "jump"));
    }

    private static string Sample(string name) => Path.Combine(Modeldsl.Repository, "samples", "Networks", name + ".json");

    private string Network(string keys) => scratch.Write("net.json", $"{{ \"model\": \"Leaky.cs\", \"coupling\": \"Kick\", \"strength\": 0.2, \"time\": 60,\n{keys} }}");
}
