// The fastest peer for --nearest: finds each point's nearest place on a layer of LineStrings, on a sphere, with S2 (one
// thread), and prints the mean gap in metres.
//
//   s2-nearest-peer POINTS LINES
#include <cstdio>
#include <memory>
#include <vector>

#include <gdal.h>
#include <ogr_api.h>
#include <s2/mutable_s2shape_index.h>
#include <s2/s2closest_edge_query.h>
#include <s2/s2earth.h>
#include <s2/s2latlng.h>
#include <s2/s2lax_polyline_shape.h>

template <typename Visit> static bool read_vertices(const char *path, Visit visit) {
  GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr);
  if (!dataset) return false;
  std::vector<S2Point> points;
  while (OGRFeatureH feature = OGR_L_GetNextFeature(GDALDatasetGetLayer(dataset, 0))) {
    OGRGeometryH shape = OGR_F_GetGeometryRef(feature);
    points.resize(OGR_G_GetPointCount(shape));
    for (size_t i = 0; i < points.size(); i++)
      points[i] = S2LatLng::FromDegrees(OGR_G_GetY(shape, int(i)), OGR_G_GetX(shape, int(i))).ToPoint();
    visit(points);
    OGR_F_Destroy(feature);
  }
  GDALClose(dataset);
  return true;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  GDALAllRegister();
  MutableS2ShapeIndex index;
  if (!read_vertices(argv[2], [&](const auto &line) { index.Add(std::make_unique<S2LaxPolylineShape>(line)); }))
    return 1;
  S2ClosestEdgeQuery query(&index);
  double sum = 0, count = 0;
  const bool is_read = read_vertices(argv[1], [&](const auto &point) {
    S2ClosestEdgeQuery::PointTarget target(point[0]);
    sum += S2Earth::GetDistanceMeters(point[0], query.Project(point[0], query.FindClosestEdge(&target)));
    count++;
  });
  printf("%.3f\n", sum / count);
  return !is_read;
}
