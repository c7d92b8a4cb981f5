"""sedona_peer.py convert LAYER PARQUET | count PARQUET [PARQUET]: SedonaDB, the fastest planar peer."""
import sys


def convert(source, target):
    import geopandas
    geopandas.read_file(source, columns=[]).rename_axis("id").reset_index().to_parquet(target)


def count(*paths):
    import sedonadb
    session = sedonadb.connect()
    session.read_parquet(paths[0]).to_view("a")
    session.read_parquet(paths[-1]).to_view("b")
    once = " AND a.id < b.id" if len(paths) == 1 else ""
    session.sql("SELECT sum(ST_NumGeometries(ST_Intersection(a.geometry, b.geometry))) AS parts "
                f"FROM a JOIN b ON ST_Intersects(a.geometry, b.geometry){once}").show()


if __name__ == "__main__":
    {"convert": convert, "count": count}[sys.argv[1]](*sys.argv[2:])
