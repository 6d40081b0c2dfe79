// Knead for C#. MIT licence. It is C# 7 without unsafe code, and needs the native library "knead".
// Blob, World and Body cover what most games need, and Native has every call of knead.h.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Knead
{
    [StructLayout(LayoutKind.Sequential)]
    public struct Float3
    {
        public float X, Y, Z;
        public Float3(float x, float y, float z) { X = x; Y = y; Z = z; }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Float4
    {
        public float X, Y, Z, W;
        public Float4(float x, float y, float z, float w) { X = x; Y = y; Z = z; W = w; }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Double3
    {
        public double X, Y, Z;
        public Double3(double x, double y, double z) { X = x; Y = y; Z = z; }
    }

    public sealed class KneadException : Exception
    {
        public Status Status { get; }

        public KneadException(Status status) : base(Native.Text(Native.kn_status_text(status))) { Status = status; }

        public KneadException(KnError error) : base(Native.Text(error.Message)) { Status = error.Status; }
    }

    public static partial class Native
    {
#if (UNITY_IOS || UNITY_WEBGL) && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "knead";
#endif

        public static void Check(Status status)
        {
            if (status != Status.Ok) throw new KneadException(status);
        }

        /// <summary>For the Size of a struct, and for the kn_init_ functions.</summary>
        public static UIntPtr SizeOf<T>() => (UIntPtr)Marshal.SizeOf<T>();

        /// <summary>A name as the library takes one.</summary>
        public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + "\0");

        public static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes, 0, Array.IndexOf(bytes, (byte)0));

        public static string Text(IntPtr address)
        {
            if (address == IntPtr.Zero) return null;
            int length = 0;
            while (Marshal.ReadByte(address, length) != 0) length++;
            return Encoding.UTF8.GetString(Copy<byte>(address, (uint)length));
        }

        /// <summary>An array of numbers that the library owns.</summary>
        public static T[] Copy<T>(IntPtr address, uint count) where T : struct
        {
            var items = new T[address == IntPtr.Zero ? 0 : count];
            var bytes = new byte[Buffer.ByteLength(items)];
            if (bytes.Length > 0) Marshal.Copy(address, bytes, 0, bytes.Length);
            Buffer.BlockCopy(bytes, 0, items, 0, bytes.Length);
            return items;
        }

        internal static T Read<T>(IntPtr address, Status ifNull)
        {
            if (address == IntPtr.Zero) throw new KneadException(ifNull);
            return Marshal.PtrToStructure<T>(address);
        }
    }

    /// <summary>Keeps an array in its place for a call. Null is allowed.</summary>
    public struct Pinned : IDisposable
    {
        GCHandle pin;
        public Pinned(Array array) { pin = GCHandle.Alloc(array, GCHandleType.Pinned); }
        public IntPtr Address => pin.AddrOfPinnedObject();
        public void Dispose() => pin.Free();
    }

    /// <summary>A baked scene. Its worlds keep it alive, so they may be disposed in any order.</summary>
    public sealed class Blob : SafeHandle
    {
        IntPtr bytes;

        Blob() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        public static Blob Load(byte[] file)
        {
            var error = new KnError();
            IntPtr copy = Marshal.AllocHGlobal(file.Length + 1);
            Marshal.Copy(file, 0, copy, file.Length);
            Blob blob = Native.kn_blob_load(copy, (UIntPtr)file.Length, IntPtr.Zero, ref error);
            blob.bytes = copy;
            if (!blob.IsInvalid) return blob;
            Marshal.FreeHGlobal(copy);
            throw new KneadException(error);
        }

        protected override bool ReleaseHandle()
        {
            Native.kn_blob_destroy(handle);
            Marshal.FreeHGlobal(bytes);
            return true;
        }

        public SceneInfo Scene => Native.Read<SceneInfo>(Native.kn_blob_scene(this), Status.Argument);

        /// <summary>The index of the scene's body of this name, or Native.None.</summary>
        public uint Find(string name) => Native.kn_blob_find_body(this, Native.Utf8(name));

        /// <summary>The default def for one more of a body of the scene.</summary>
        public BodyDef DefOf(uint body)
        {
            var def = new BodyDef();
            Native.kn_init_body_def(ref def, Native.SizeOf<BodyDef>());
            def.Model = Native.Read<Placement>(Native.kn_blob_body(this, body), Status.Argument).Model;
            return def;
        }
    }

    public sealed class World : SafeHandle
    {
        readonly System.Collections.Generic.List<Blob> blobs = new System.Collections.Generic.List<Blob>();

        World() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        public static WorldDef DefaultDef()
        {
            var def = new WorldDef();
            Native.kn_init_world_def(ref def, Native.SizeOf<WorldDef>());
            return def;
        }

        public static World Create(Blob blob) => Create(blob, DefaultDef());

        /// <summary>With a null blob, the def needs a Step.</summary>
        public static World Create(Blob blob, WorldDef def)
        {
            var error = new KnError();
            if (blob != null && blob.IsClosed) throw new ObjectDisposedException(nameof(blob));
            def.Blob = blob?.DangerousGetHandle() ?? IntPtr.Zero;
            World world = Native.kn_world_create(ref def, ref error);
            if (world.IsInvalid) throw new KneadException(error);
            if (blob != null) world.Keep(blob);
            return world;
        }

        void Keep(Blob blob)
        {
            if (blobs.Contains(blob)) return;
            bool isKept = false;
            blob.DangerousAddRef(ref isKept);
            blobs.Add(blob);
        }

        protected override bool ReleaseHandle()
        {
            Native.kn_world_destroy(handle);
            foreach (Blob blob in blobs) blob.DangerousRelease();
            return true;
        }

        public WorldInfo Info => Native.Read<WorldInfo>(Native.kn_world_describe(this), Status.Argument);
        public ulong Hash => Native.kn_world_hash(this);
        public void Step() => Native.kn_world_step(this);
        public void Step(double seconds) => Native.Check(Native.kn_world_step_by(this, seconds));
        public Body SceneBody(uint index)
        {
            BodyId id = Native.kn_world_scene_body(this, index);
            if (id.Generation == 0) throw new KneadException(Status.NoBody);
            return new Body(this, id);
        }

        /// <summary>The def's model is from that blob.</summary>
        public Body Spawn(Blob blob, BodyDef def)
        {
            var error = new KnError();
            Keep(blob);
            BodyId id = Native.kn_body_spawn(this, ref def, ref error);
            if (id.Generation == 0) throw new KneadException(error);
            return new Body(this, id);
        }

        public Surroundings Surroundings
        {
            get
            {
                var now = new Surroundings { Size = Native.SizeOf<Surroundings>() };
                Native.Check(Native.kn_world_read_surroundings(this, ref now));
                return now;
            }
            set => Native.Check(Native.kn_world_set_surroundings(this, ref value));
        }

        public byte[] Save()
        {
            var state = new byte[(long)Native.kn_world_save(this, IntPtr.Zero, UIntPtr.Zero)];
            using (var room = new Pinned(state)) Native.kn_world_save(this, room.Address, (UIntPtr)state.Length);
            return state;
        }

        /// <summary>It knows the blobs that it has spawned from. Give any others that the state needs.</summary>
        public void Restore(byte[] state, params Blob[] others)
        {
            var error = new KnError();
            foreach (Blob blob in others) Keep(blob);
            var list = new IntPtr[blobs.Count + 1];
            for (int i = 0; i < blobs.Count; i++) list[i] = blobs[i].DangerousGetHandle();
            using (Pinned saved = new Pinned(state), known = new Pinned(list))
                if (Native.kn_world_restore(this, saved.Address, (UIntPtr)state.Length, known.Address, ref error) != Status.Ok)
                    throw new KneadException(error);
        }
    }

    /// <summary>A call on one that has been removed throws.</summary>
    public struct Body
    {
        public World World { get; }
        public BodyId Id { get; }

        public Body(World world, BodyId id) { World = world; Id = id; }

        /// <summary>A cut changes it.</summary>
        public ModelInfo Model =>
            Native.Read<ModelInfo>(Native.kn_model_describe(Native.kn_body_model(World, Id)), Status.NoBody);

        public int[] Triangles() => Native.Copy<int>(Model.Triangles, 3 * Model.TriangleCount);
        public float[] Uvs() => Native.Copy<float>(Model.Uvs, 2 * Model.VertexCount);

        /// <summary>T is any struct of three floats, such as an engine's Vector3. Normals may be null.</summary>
        public void ReadVertices<T>(T[] positions, T[] normals = null, double lag = 0) where T : struct
        {
            if (Marshal.SizeOf<T>() != 12) throw new KneadException(Status.Argument);
            int room = Math.Min(positions.Length, normals?.Length ?? int.MaxValue);
            if (room == 0) throw new KneadException(Status.NoRoom);
            using (Pinned places = new Pinned(positions), ways = new Pinned(normals))
            {
                var output = new Output
                {
                    Size = Native.SizeOf<Output>(), Positions = places.Address, Normals = ways.Address,
                    Lag = lag, Capacity = (uint)room,
                };
                Native.Check(Native.kn_body_read_vertices(World, Id, ref output));
            }
        }

        public void ReadMotion(out Double3 center, out Float3 velocity)
        {
            center = default(Double3);
            velocity = default(Float3);
            Native.Check(Native.kn_body_read_motion(World, Id, ref center, ref velocity));
        }

        public BodySettings Settings
        {
            get
            {
                var now = new BodySettings { Size = Native.SizeOf<BodySettings>() };
                Native.Check(Native.kn_body_read_settings(World, Id, ref now));
                return now;
            }
            set => Native.Check(Native.kn_body_set_settings(World, Id, ref value));
        }

        public uint FindMuscle(string name) =>
            Native.kn_model_find_muscle(Native.kn_body_model(World, Id), Native.Utf8(name));

        public void SetMuscleGain(uint muscle, float gain) => Native.Check(Native.kn_body_set_muscle_gain(World, Id, muscle, gain));
        public void SetMuscleTempo(uint muscle, float tempo) => Native.Check(Native.kn_body_set_muscle_tempo(World, Id, muscle, tempo));
        public void ApplyForce(Float3 force) => Native.Check(Native.kn_body_apply_force(World, Id, ref force));
        public void SetVelocity(Float3 velocity, Float3 spin) => Native.Check(Native.kn_body_set_velocity(World, Id, ref velocity, ref spin));
        public void Teleport(Double3 position, Float4 rotation) => Native.Check(Native.kn_body_teleport(World, Id, ref position, ref rotation));
        public void Remove() => Native.Check(Native.kn_body_remove(World, Id));
    }

    // ---- The C API. `make docs` writes this from knead.h, which documents it. ----

    public enum Status
    {
        Ok = 0,
        Argument = 1,
        Memory = 2,
        NoBody = 3,
        Isa = 4,
        NotABlob = 5,
        Version = 6,
        Size = 7,
        Checksum = 8,
        Malformed = 9,
        Unsupported = 10,
        NoRoom = 11,
        OtherBlob = 12,
    }

    public enum Isa
    {
        Best = 0,
        Scalar = 1,
        Sse2 = 2,
        Avx2 = 3,
        Avx512 = 4,
        Neon = 5,
        Wasm = 6,
    }

    public enum KnMaterial
    {
        Soft = 0,
        Elastic = 1,
        Puppet = 2,
        Modal = 3,
        Cloth = 4,
    }

    public enum Map
    {
        Color = 0,
        MetalRough = 1,
        Normal = 2,
        Occlusion = 3,
        Emission = 4,
    }

    public enum Wrap
    {
        Repeat = 0,
        Clamp = 1,
        Mirror = 2,
    }

    public enum Alpha
    {
        Opaque = 0,
        Mask = 1,
        Blend = 2,
    }

    public enum Field
    {
        Depth = 0,
        Amplitude = 1,
        Phase = 2,
    }

    public enum Shape
    {
        Plane = 0,
        Sphere = 1,
        Capsule = 2,
        Box = 3,
        Mesh = 4,
        Ground = 5,
        Hull = 6,
        HeightField = 7,
    }

    public enum KnAction
    {
        Anchor = 0,
        Commit = 1,
        Lift = 2,
        Press = 3,
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct KnError
    {
        public Status Status;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 252)] public byte[] Message;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Allocator
    {
        public IntPtr Allocate;
        public IntPtr Release;
        public IntPtr User;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Threads
    {
        public IntPtr ParallelFor;
        public IntPtr User;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct SceneInfo
    {
        public uint FormatVersion;
        public uint BodyCount;
        public uint ModelCount;
        public double Step;
        public double Duration;
        public Float3 Gravity;
        [MarshalAs(UnmanagedType.I1)] public bool HasGround;
        [MarshalAs(UnmanagedType.I1)] public bool HasWater;
        public double GroundHeight;
        public double WaterLevel;
        public float WaterDensity;
        public uint GloveCount;
        [MarshalAs(UnmanagedType.I1)] public bool HasWind;
        public uint ColliderCount;
        public uint CutCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Placement
    {
        public IntPtr Name;
        public IntPtr Model;
        public Double3 Position;
        public Float4 Rotation;
        public Float3 Velocity;
        public Float3 Spin;
        public double TimeOffset;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 3)] public byte[] Color;
        public uint Groups;
        public uint Meets;
        public float Friction;
        [MarshalAs(UnmanagedType.I1)] public bool MeetsItself;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Embedding
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 4)] public uint[] Nodes;
        public Float4 Weights;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ModelInfo
    {
        public uint NodeCount;
        public uint TetCount;
        public uint FaceCount;
        public uint VertexCount;
        public uint TriangleCount;
        public uint MuscleCount;
        public uint PinCount;
        public double Volume;
        public double Mass;
        public IntPtr Tets;
        public IntPtr Faces;
        public IntPtr Triangles;
        public IntPtr Embedding;
        public IntPtr Colors;
        public IntPtr Uvs;
        public uint DistinctVertexCount;
        public IntPtr Originals;
        public uint ShadingCount;
        public uint ImageCount;
        public KnMaterial Material;
        public uint HandleCount;
        public uint ModeCount;
        public IntPtr Frequencies;
        public IntPtr Weave;
        public uint ExampleSetCount;
        [MarshalAs(UnmanagedType.I1)] public bool IsCuttable;
        public uint CutCount;
        public uint PieceCount;
        public IntPtr Pieces;
        public uint Substeps;
        [MarshalAs(UnmanagedType.I1)] public bool IsImplicit;
        public float Young;
        public float Sag;
        public float Cost;
        public uint MostNodes;
        public uint MostVertices;
        public uint MostTriangles;
        [MarshalAs(UnmanagedType.I1)] public bool HasGas;
        [MarshalAs(UnmanagedType.I1)] public bool CanTear;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct KnTexture
    {
        public uint Image;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 2)] public ushort[] Wrap;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Shading
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 128)] public byte[] Name;
        public uint FirstTriangle;
        public uint TriangleCount;
        public Float4 Color;
        public Float3 Emission;
        public float Metallic;
        public float Roughness;
        public float AlphaCutoff;
        public ushort Alpha;
        public ushort IsTwoSided;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 5)] public KnTexture[] Maps;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct WorldDef
    {
        public UIntPtr Size;
        public IntPtr Blob;
        [MarshalAs(UnmanagedType.I1)] public bool SpawnScene;
        public Isa Isa;
        public Allocator Allocator;
        public Threads Threads;
        public uint ColliderRoom;
        public uint HoldRoom;
        public double Step;
        public uint PairRoom;
        public uint Serial;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct WorldInfo
    {
        public Isa Isa;
        public uint BodyCount;
        public ulong StepCount;
        public ulong ResetCount;
        public ulong UnconvergedCount;
        public ulong DroppedCount;
        public ulong RefusedCount;
        public uint SleepingCount;
        public ulong IrregularCount;
        public double Time;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Surroundings
    {
        public UIntPtr Size;
        public Float3 Gravity;
        [MarshalAs(UnmanagedType.I1)] public bool HasWind;
        [MarshalAs(UnmanagedType.I1)] public bool HasWater;
        public Float3 Wind;
        public float Gusts;
        public float AirDensity;
        public float WaterDensity;
        public double WaterLevel;
        public float WaterDrag;
        public Float3 Flow;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct BodyId
    {
        public uint Index;
        public uint Generation;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct BodyDef
    {
        public UIntPtr Size;
        public IntPtr Model;
        public Double3 Position;
        public Float4 Rotation;
        public Float3 Velocity;
        public Float3 Spin;
        public double TimeOffset;
        public uint Groups;
        public uint Meets;
        public float Friction;
        [MarshalAs(UnmanagedType.I1)] public bool MeetsItself;
        public double Scale;
        public ulong UserData;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct BodySettings
    {
        public UIntPtr Size;
        public float Stiffness;
        public float Damping;
        public float Friction;
        public uint Groups;
        public uint Meets;
        [MarshalAs(UnmanagedType.I1)] public bool MeetsItself;
        [MarshalAs(UnmanagedType.I1)] public bool IsRigid;
        public ulong UserData;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Output
    {
        public UIntPtr Size;
        public IntPtr Positions;
        public UIntPtr PositionStride;
        public IntPtr Normals;
        public UIntPtr NormalStride;
        public Double3 Origin;
        public uint Detail;
        public double Lag;
        public uint Capacity;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Measures
    {
        public UIntPtr Size;
        public double Volume;
        public double KineticEnergy;
        public double ElasticEnergy;
        public Double3 Momentum;
        public Double3 AngularMomentum;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct SolveInfo
    {
        public uint Iterations;
        public uint Substitutions;
        public uint Contacts;
        [MarshalAs(UnmanagedType.I1)] public bool Converged;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Steering
    {
        public UIntPtr Size;
        public Double3 Goal;
        public float Pace;
        public float Within;
        [MarshalAs(UnmanagedType.I1)] public bool IsDirection;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct KnTransform
    {
        public Float3 Translation;
        public Float4 Rotation;
        public Float3 Scale;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Bone
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 128)] public byte[] Name;
        public uint Parent;
        public KnTransform Rest;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Bind
    {
        public uint Bone;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 16)] public float[] Inverse;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Influence
    {
        public uint Bind;
        public float Weight;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Morph
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 128)] public byte[] Name;
        public float Weight;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct MorphOffset
    {
        public uint Morph;
        public Float3 Position;
        public Float3 Normal;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct SkinnedVertex
    {
        public Float3 Position;
        public Float3 Normal;
        public uint FirstInfluence;
        public uint InfluenceCount;
        public uint FirstOffset;
        public uint OffsetCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Clip
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 128)] public byte[] Name;
        public double Duration;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct RigInfo
    {
        public uint BoneCount;
        public uint BindCount;
        public uint MorphCount;
        public uint ClipCount;
        public IntPtr Bones;
        public IntPtr Binds;
        public IntPtr Morphs;
        public IntPtr Clips;
        public IntPtr Vertices;
        public IntPtr Influences;
        public IntPtr MorphOffsets;
        public IntPtr Frame;
        public uint LastClip;
        public double LastStart;
        public double Period;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct BoneFrame
    {
        public UIntPtr Size;
        public IntPtr Matrices;
        public UIntPtr Stride;
        public IntPtr Bones;
        public uint Count;
        public IntPtr MorphWeights;
        public Double3 Origin;
        public double Lead;
        [MarshalAs(UnmanagedType.I1)] public bool IsTeleport;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ColliderId
    {
        public uint Index;
        public uint Generation;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ColliderDef
    {
        public UIntPtr Size;
        public Shape Shape;
        public Float3 Half;
        public Double3 Position;
        public Float4 Rotation;
        public float Friction;
        public uint Groups;
        public uint Meets;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 4)] public byte[] Color;
        public float StaticFriction;
        public float Mass;
        public Float3 Inertia;
        public Float3 Velocity;
        public Float3 Spin;
        public ulong UserData;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Contact
    {
        public BodyId Body;
        public BodyId Other;
        public ColliderId Collider;
        public Double3 Point;
        public Float3 Normal;
        public Float3 Force;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct MeshDef
    {
        public UIntPtr Size;
        public IntPtr Points;
        public UIntPtr Stride;
        public IntPtr Triangles;
        public uint PointCount;
        public uint TriangleCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct HullDef
    {
        public UIntPtr Size;
        public IntPtr Points;
        public UIntPtr Stride;
        public uint PointCount;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct HeightFieldDef
    {
        public UIntPtr Size;
        public IntPtr Heights;
        public UIntPtr Stride;
        public uint Columns;
        public uint Rows;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 2)] public float[] Spacing;
        public float Depth;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Hit
    {
        public UIntPtr Size;
        public BodyId Body;
        public uint Triangle;
        public double Distance;
        public Double3 Point;
        public Float3 Normal;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ColliderHit
    {
        public UIntPtr Size;
        public ColliderId Collider;
        public uint Triangle;
        public uint Source;
        public double Distance;
        public Double3 Point;
        public Float3 Normal;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct HoldId
    {
        public uint Index;
        public uint Generation;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Blade
    {
        public UIntPtr Size;
        public Double3 Point;
        public Float3 Normal;
        public Float3 Along;
        public float Length;
        public float Width;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ControlPoint
    {
        public Float3 Weights;
        public uint Tet;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct WeaveInfo
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 2)] public uint[] Threads;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 2)] public float[] Crimp;
        public float Thickness;
        public float Cover;
        public uint Detail;
        public uint PatchCount;
        public uint ControlPointCount;
        public IntPtr ControlPoints;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Hand
    {
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 66)] public float[] Joints;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 22)] public float[] Angles;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct HandDef
    {
        public UIntPtr Size;
        [MarshalAs(UnmanagedType.I1)] public bool IsLeft;
        public Float3 Position;
        public Float4 Rotation;
        public float Scale;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct GloveInfo
    {
        public IntPtr Name;
        public IntPtr Placement;
        public IntPtr Device;
        public IntPtr Calibration;
    }

    public static partial class Native
    {
        public const uint None = 4294967295;
        public const uint LongestStep = 16;
        public const uint MaxTriangles = 33554432;
        public const uint MaxHullPoints = 1048576;
        public const uint MaxSamplesAcross = 65536;
        public const uint MaxDetail = 8;
        public const uint JointCount = 22;
        public const uint SensorCount = 22;

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_version();
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_status_text(Status status);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)] [return: MarshalAs(UnmanagedType.I1)]
        public static extern bool kn_isa_available(Isa isa);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_isa_name(Isa isa);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Blob kn_blob_load(IntPtr bytes, UIntPtr size, IntPtr allocator, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Blob kn_blob_load(IntPtr bytes, UIntPtr size, IntPtr allocator, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_blob_destroy(IntPtr handle);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_blob_scene(Blob blob);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_blob_note(Blob blob, uint index, IntPtr name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_blob_body(Blob blob, uint index);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_blob_find_body(Blob blob, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_describe(IntPtr model);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_shading(IntPtr model, uint shading);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_image(IntPtr model, uint image, [In, Out] UIntPtr[] size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_muscle_name(IntPtr model, uint muscle);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_pin_name(IntPtr model, uint pin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_probe_name(IntPtr model, uint probe);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_find_muscle(IntPtr model, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_find_pin(IntPtr model, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_find_probe(IntPtr model, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_example_set_name(IntPtr model, uint set);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_find_example_set(IntPtr model, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_example_count(IntPtr model, uint set);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_read_rest(IntPtr model, IntPtr places, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_read_field(IntPtr model, uint muscle, Field field, IntPtr values, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern World kn_world_create(ref WorldDef def, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern World kn_world_create(WorldDef[] def, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_world_destroy(IntPtr handle);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_world_step(World world);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_step_by(World world, double seconds);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_world_describe(World world);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_read_surroundings(World world, ref Surroundings surroundings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_read_surroundings(World world, [In, Out] Surroundings[] surroundings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_set_surroundings(World world, ref Surroundings surroundings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_set_surroundings(World world, Surroundings[] surroundings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern BodyId kn_body_spawn(World world, ref BodyDef def, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern BodyId kn_body_spawn(World world, BodyDef[] def, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_remove(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern BodyId kn_world_scene_body(World world, uint index);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_bodies(World world, ref BodyId ids, uint room);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_bodies(World world, [In, Out] BodyId[] ids, uint room);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_body_model(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_settings(World world, BodyId id, ref BodySettings settings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_settings(World world, BodyId id, [In, Out] BodySettings[] settings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_settings(World world, BodyId id, ref BodySettings settings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_settings(World world, BodyId id, BodySettings[] settings);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_pose(World world, BodyId id, ref Double3 position, ref Float4 rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_pose(World world, BodyId id, [In, Out] double[] position, [In, Out] float[] rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_teleport(World world, BodyId id, ref Double3 position, ref Float4 rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_teleport(World world, BodyId id, double[] position, float[] rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_velocity(World world, BodyId id, ref Float3 velocity, ref Float3 spin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_velocity(World world, BodyId id, float[] velocity, float[] spin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_sleep(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_wake(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)] [return: MarshalAs(UnmanagedType.I1)]
        public static extern bool kn_body_is_asleep(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr kn_world_save(World world, IntPtr state, UIntPtr room);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_restore(World world, IntPtr state, UIntPtr size, IntPtr others, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_restore(World world, IntPtr state, UIntPtr size, IntPtr others, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_reset(World world, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_reset(World world, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ulong kn_world_hash(World world);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_vertices(World world, BodyId id, ref Output output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_vertices(World world, BodyId id, Output[] output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_make_tangents(IntPtr model, ref Output vertices, IntPtr tangents, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_make_tangents(IntPtr model, Output[] vertices, IntPtr tangents, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_bounds(World world, BodyId id, ref Double3 low, ref Double3 high);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_bounds(World world, BodyId id, [In, Out] double[] low, [In, Out] double[] high);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_nodes(World world, BodyId id, ref Output output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_nodes(World world, BodyId id, Output[] output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_motion(World world, BodyId id, ref Double3 center, ref Float3 velocity);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_motion(World world, BodyId id, [In, Out] double[] center, [In, Out] float[] velocity);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_probe(World world, BodyId id, uint probe, ref Double3 place);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_probe(World world, BodyId id, uint probe, [In, Out] double[] place);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_measure(World world, BodyId id, ref Measures measures);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_measure(World world, BodyId id, [In, Out] Measures[] measures);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_fibers(World world, BodyId id, uint muscle, IntPtr fibers, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_strain(World world, BodyId id, IntPtr strains, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_stress(World world, BodyId id, IntPtr stresses, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_body_describe_solve(World world, BodyId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_force(World world, BodyId id, ref Float3 force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_force(World world, BodyId id, float[] force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_force_at(World world, BodyId id, ref Float3 force, ref Double3 point, float radius);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_force_at(World world, BodyId id, float[] force, double[] point, float radius);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_node_force(World world, BodyId id, uint node, ref Float3 force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_node_force(World world, BodyId id, uint node, float[] force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_impulse(World world, BodyId id, ref Float3 impulse, ref Double3 point, float radius);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_apply_impulse(World world, BodyId id, float[] impulse, double[] point, float radius);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_move_pin(World world, BodyId id, uint pin, ref Double3 position, ref Float4 rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_move_pin(World world, BodyId id, uint pin, double[] position, float[] rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_release_pin(World world, BodyId id, uint pin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_pin_node(World world, BodyId id, uint node, ref Double3 position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_pin_node(World world, BodyId id, uint node, double[] position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_release_node(World world, BodyId id, uint node);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_muscle_gain(World world, BodyId id, uint muscle, float gain);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_muscle_tempo(World world, BodyId id, uint muscle, float tempo);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_examples(World world, BodyId id, uint set, [In, Out] float[] weights);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_examples(World world, BodyId id, uint set, float[] weights);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_steer(World world, BodyId id, ref Steering steering);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_steer(World world, BodyId id, Steering[] steering);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_progress(World world, BodyId id, ref Float3 heading, [MarshalAs(UnmanagedType.I1)] out bool has_arrived);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_progress(World world, BodyId id, [In, Out] float[] heading, [MarshalAs(UnmanagedType.I1)] out bool has_arrived);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_model_rig(IntPtr model);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_model_find_bone(IntPtr model, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_bones(World world, BodyId id, ref BoneFrame frame);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_bones(World world, BodyId id, BoneFrame[] frame);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_bones(World world, BodyId id, ref Double3 origin, IntPtr matrices, UIntPtr stride, [In, Out] float[] morph_weights);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_bones(World world, BodyId id, double[] origin, IntPtr matrices, UIntPtr stride, [In, Out] float[] morph_weights);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add(World world, ref ColliderDef def, ref ColliderId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add(World world, ColliderDef[] def, [In, Out] ColliderId[] id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_remove(World world, ColliderId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ColliderId kn_world_scene_collider(World world, uint index);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern ColliderId kn_world_find_collider(World world, byte[] name);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_blob_collider_name(Blob blob, uint index);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_collider_describe(World world, ColliderId id);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_collider_read_triangles(World world, ColliderId id, [In, Out] float[] corners);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_move(World world, ColliderId id, ref Double3 position, ref Float4 rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_move(World world, ColliderId id, double[] position, float[] rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_teleport(World world, ColliderId id, ref Double3 position, ref Float4 rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_teleport(World world, ColliderId id, double[] position, float[] rotation);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_change(World world, ColliderId id, ref ColliderDef def);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_change(World world, ColliderId id, ColliderDef[] def);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_set_motion(World world, ColliderId id, ref Double3 position, ref Float4 rotation, ref Float3 velocity, ref Float3 spin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_set_motion(World world, ColliderId id, double[] position, float[] rotation, float[] velocity, float[] spin);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_read_load(World world, ColliderId id, ref Float3 force, ref Float3 torque);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_read_load(World world, ColliderId id, [In, Out] float[] force, [In, Out] float[] torque);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_pin_load(World world, BodyId id, uint pin, ref Float3 force, ref Float3 torque);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_pin_load(World world, BodyId id, uint pin, [In, Out] float[] force, [In, Out] float[] torque);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_contacts(World world, ref Contact contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_contacts(World world, [In, Out] Contact[] contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_begun_contacts(World world, ref Contact contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_begun_contacts(World world, [In, Out] Contact[] contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_ended_contacts(World world, ref Contact contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint kn_world_read_ended_contacts(World world, [In, Out] Contact[] contacts, uint room, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_mesh(World world, ref ColliderDef def, ref MeshDef mesh, ref ColliderId id, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_mesh(World world, ColliderDef[] def, MeshDef[] mesh, [In, Out] ColliderId[] id, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_hull(World world, ref ColliderDef def, ref HullDef hull, ref ColliderId id, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_hull(World world, ColliderDef[] def, HullDef[] hull, [In, Out] ColliderId[] id, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_height_field(World world, ref ColliderDef def, ref HeightFieldDef field, ref ColliderId id, ref KnError error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_collider_add_height_field(World world, ColliderDef[] def, HeightFieldDef[] field, [In, Out] ColliderId[] id, [In, Out] KnError[] error);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_cast_ray(World world, ref Double3 origin, ref Float3 direction, double reach, ref Hit hit);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_cast_ray(World world, double[] origin, float[] direction, double reach, [In, Out] Hit[] hit);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_cast_ray_at_colliders(World world, ref Double3 origin, ref Float3 direction, double reach, uint groups, ref ColliderHit hit);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_cast_ray_at_colliders(World world, double[] origin, float[] direction, double reach, uint groups, [In, Out] ColliderHit[] hit);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_grab(World world, BodyId id, ref Double3 point, float radius, ref HoldId hold);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_grab(World world, BodyId id, double[] point, float radius, [In, Out] HoldId[] hold);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_attach(World world, BodyId id, BodyId other, ref Double3 point, float radius, ref HoldId hold);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_attach(World world, BodyId id, BodyId other, double[] point, float radius, [In, Out] HoldId[] hold);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hold_drag(World world, HoldId hold, ref Double3 position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hold_drag(World world, HoldId hold, double[] position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hold_read_force(World world, HoldId hold, ref Float3 force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hold_read_force(World world, HoldId hold, [In, Out] float[] force);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hold_release(World world, HoldId hold);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_cut(World world, BodyId id, ref Blade blade);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_cut(World world, BodyId id, Blade[] blade);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_heal(World world, BodyId id, double seconds);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_gas_amount(World world, BodyId id, double amount);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_gas_pressure(World world, BodyId id, double pressure);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_gas(World world, BodyId id, [In, Out] double[] pressure, [In, Out] double[] volume);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_jump(World world, BodyId id, double seconds);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_modes(World world, BodyId id, [In, Out] double[] amounts, [In, Out] double[] rates);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_set_modes(World world, BodyId id, double[] amounts, double[] rates);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_tessellate(IntPtr model, uint detail, [In, Out] uint[] vertex_count, [In, Out] uint[] triangle_count, [In, Out] uint[] triangles, [In, Out] byte[] colors);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_model_read_patches(IntPtr model, [In, Out] uint[] indices);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_control_points(World world, BodyId id, ref Output output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_control_points(World world, BodyId id, Output[] output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_move_handle(World world, BodyId id, uint handle, ref Double3 position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_move_handle(World world, BodyId id, uint handle, double[] position);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_handles(World world, BodyId id, ref Output output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_read_handles(World world, BodyId id, Output[] output);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_body_act(World world, BodyId id, KnAction action);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_joint_name(uint joint);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_sensor_name(uint sensor);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_angles(ref Hand hand, ref HandDef def, float[] angles, uint count);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_angles([In, Out] Hand[] hand, HandDef[] def, float[] angles, uint count);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_points(ref Hand hand, ref HandDef def, IntPtr points, uint count, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_points([In, Out] Hand[] hand, HandDef[] def, IntPtr points, uint count, UIntPtr stride);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_image(ref Hand hand, ref HandDef def, IntPtr landmarks, UIntPtr stride, float aspect);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_hand_from_image([In, Out] Hand[] hand, HandDef[] def, IntPtr landmarks, UIntPtr stride, float aspect);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_blob_glove(Blob blob, uint glove);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_set_hand(World world, uint glove, ref Hand hand);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status kn_world_set_hand(World world, uint glove, Hand[] hand);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr kn_world_hand(World world, uint glove);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_world_def(ref WorldDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_world_def([In, Out] WorldDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_body_def(ref BodyDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_body_def([In, Out] BodyDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_output(ref Output output, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_output([In, Out] Output[] output, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_steering(ref Steering steering, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_steering([In, Out] Steering[] steering, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_bone_frame(ref BoneFrame frame, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_bone_frame([In, Out] BoneFrame[] frame, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_collider_def(ref ColliderDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_collider_def([In, Out] ColliderDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_mesh_def(ref MeshDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_mesh_def([In, Out] MeshDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_hull_def(ref HullDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_hull_def([In, Out] HullDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_height_field_def(ref HeightFieldDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_height_field_def([In, Out] HeightFieldDef[] def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_blade(ref Blade blade, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_blade([In, Out] Blade[] blade, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_hand_def(ref HandDef def, UIntPtr size);
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void kn_init_hand_def([In, Out] HandDef[] def, UIntPtr size);
    }
}
