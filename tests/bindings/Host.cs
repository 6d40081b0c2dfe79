// See run, beside it.
using System;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using Knead;

static class Host
{
    static void Insist(bool holds, string what)
    {
        if (!holds) throw new Exception(what);
    }

    static Status Refusal(Action call)
    {
        try { call(); }
        catch (KneadException problem) { return problem.Status; }
        return Status.Ok;
    }

    static void Jellyfish()
    {
        Blob blob = Blob.Load(File.ReadAllBytes("jellyfish.knb"));
        using (World world = World.Create(blob))
        {
            Body body = world.SceneBody(0);
            BodyDef twin = blob.DefOf(0);
            twin.Position.X = 3;
            twin.Scale = 0.5;
            world.Spawn(blob, twin);
            blob.Dispose();
            body.SetMuscleTempo(body.FindMuscle("ring"), 1.5f);
            body.ApplyForce(new Float3(0, 0, 40));
            for (int i = 0; i < 60; i++) world.Step();
            byte[] saved = world.Save();
            world.Step();
            world.Restore(saved);
            body.Teleport(new Double3(1, 2, 3), new Float4(0, 1, 0, 1));
            world.Step(0.01);
            Console.WriteLine(world.Hash.ToString("x16"));
        }
    }

    static void Block()
    {
        Blob blob = Blob.Load(File.ReadAllBytes("props.knb"));
        World world = World.Create(blob);
        Body body = world.SceneBody(blob.Find("block"));
        for (int i = 0; i < 200; i++) world.Step();
        Float3[] places = new Float3[body.Model.VertexCount], normals = new Float3[places.Length];
        body.ReadVertices(places, normals);
        Insist(Math.Abs(places.Max(p => p.Y) - 0.2) < 0.02 && normals.Max(n => n.Y) > 0.99, "it stands");
        Insist(body.Triangles().Max() == places.Length - 1 && Native.kn_body_is_asleep(world, body.Id), "it sleeps");

        var contacts = new Contact[99];
        uint count = Native.kn_world_read_contacts(world, contacts, 99, Native.SizeOf<Contact>());
        Insist(Math.Abs(contacts.Take((int)count).Sum(c => c.Force.Y) / body.Model.Mass - 9.81) < 1, "its weight");
        BodySettings settings = body.Settings;
        settings.IsRigid = true;
        body.Settings = settings;
        Insist(body.Settings.IsRigid && !body.Settings.MeetsItself && !world.Surroundings.HasWater, "its flags");
        Insist(Refusal(() => body.ReadVertices(new Float3[9])) == Status.NoRoom, "a small array");
        Insist(Refusal(() => Blob.Load(new byte[3])) == Status.NotABlob, "another file");
        body.Remove();
        Insist(Refusal(() => body.Triangles()) == Status.NoBody, "a stale id");
    }

    static void Main()
    {
        Jellyfish();
        Block();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        foreach (string line in File.ReadLines("structs.h"))
        {
            string name = string.Concat(line.Substring(8).TrimEnd(')').Split('_').Select(w => char.ToUpper(w[0]) + w.Substring(1)));
            Console.WriteLine(Marshal.SizeOf(Type.GetType("Knead." + name) ?? Type.GetType("Knead.Kn" + name, true)));
        }
    }
}
