// Lists what an FBX file may hold that the reader has no need to read: editor state, metadata,
// copies of other data, and settings that only apply while another one is on. Anything that is
// neither read nor listed here gets a warning. Each list is of patterns, separated by commas.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static const char CLASSES_WITHOUT_EFFECT[] =
    "Pose,SceneInfo,GlobalSettings,Document,Implementation,BindingTable,BindingOperator,"
    "Collection,CollectionExclusive,SelectionNode,SelectionSet,GroupSelection,Folder,Object,"
    "ObjectMetaData,Thumbnail,MotionBuilder_*,ControlSet,ControlSetPlug,CharacterPose,"
    "KeyingGroup,Container,Cache,Timeline*";

static const char CLASSES_THAT_NEED_A_CONNECTION[] =
    "Model,NodeAttribute,Geometry,Deformer,Material,Texture,LayeredTexture,Video,Animation*";

static const char ANY_CLASS[] =
    "Version,Type,TypeFlags,Name,Multi*,DefaultKeyingGroup*,MoBu*,UserData,"
    "currentUVSet,lockInfluenceWeights,filmboxTypeID,MaxHandle,mr displacement *,"
    "ClassID*,SuperClassID,TypeId";

static const char FILE_ROOT[] =
    "FileId,CreationTime,Creator,Document,Documents,References,Definitions,Relations,ObjectData,"
    "Takes,Version5";

static const char SETTINGS[] =
    "Original*,AmbientColor,DefaultCamera,TimeMode,TimeProtocol,TimeSpan*,SnapOnFrameMode,"
    "CustomFrameRate,CurrentTimeMarker";

// How a node is shown and posed in the editor. Exported poses are already within their limits.
static const char NODE[] =
    "Shading,Culling*,Hidden,Color,Size,Look,LimbLength,AxisLen,ReferentialSize,Pickable,"
    "Transformable,Freeze,LODBox,ManipulationMode,ShowTrajectories,*RefVisibility,*"
    "CenterVisibility,"
    "PivotsVisibility,RotationLimitsVisibility,RotationAxisVisibility,ScalingPivotUpdateOffset,"
    "Translation*,RotationMin*,RotationMax*,RotationStiffness*,ScalingActive,ScalingMin*,"
    "ScalingMax*,MinDamp*,MaxDamp*,*PreferedAngle*,DefaultAttributeIndex,NodeAttributeName,"
    "NegativePercentShapeSupport,Visibility Inheritance,Show,RotationSpaceForLimitOnly,IK*,"
    "GeometryVersion";

// The subdivision settings have a warning of their own. Kiln computes a morph's normals, and has
// one tangent frame.
static const char GEOMETRY[] =
    "Color,BBox*,GeometryVersion,Edges,Layer,LayerElementVisibility,LayerElement*Crease,"
    "LayerElementPolygonGroup,LayerElementSmoothing,LayerElementTangent,LayerElementBinormal,"
    "LayerElementNormal,Normals,Smoothness,*DivisionLevels,DisplaySubdivisions,BoundaryRule,"
    "Preserve*,PropagateEdgeHardness,LegacyStyle,AbsoluteMode";

// The viewport's guides and image planes, the size of a render, and other forms of the lens.
static const char CAMERA[] =
    "Position,Up,UpVector,LookAt,InterestPosition,Audio*,Show*,Display*,View*,Turn*,Use2D*,"
    "2D Magnifier*,*FrameColor,Background*,Foreground*,*BackgroundMode,*Plate*,Back*Plane*,"
    "Front*Plane*,FitImage,Crop,Center,KeepRatio,*SafeArea*,Aspect*,PixelAspectRatio,Format*,"
    "CameraFormat,FilmFormat*,FilmAspectRatio,GateFit,ApertureMode,FieldOfView*,FocalLength,"
    "FilmRollOrder,FilmRollPivot*,*OrthoZoom,AutoComputeClipPanes,Lock*,Focus*,*Antialiasing*,"
    "UseAccumulationBuffer,FrameSampling*,UseRealTime*,Motion*Intensity,ForegroundOpacity,"
    "Camera Index,CameraId,CameraName,CameraIndexName,ResolutionMode,MouseLockCamera";

// Whether a light casts shadows is up to the renderer.
static const char LIGHT[] =
    "Draw*,Fog,CastShadows,ShadowColor,DecayStart,NearAttenuation*,FarAttenuation*,AreaLightShape,"
    "*Barndoor,InnerAngle,OuterAngle,Cone angle,HotSpot";

// Phong's properties are read wherever they apply, and are only a fallback in a physical shader.
// The parameters of a layer such as the coat do nothing unless its weight, which is reported, is
// above zero. Textures are reported by the material reader.
static const char MATERIAL[] =
    "ShadingModel,Ambient*,Diffuse,DiffuseColor,DiffuseFactor,Emissive*,Specular,SpecularColor,"
    "SpecularFactor,Shininess*,Reflectivity,Reflection*,Transparen*,Opacity,Bump*,NormalMap,"
    "*Displacement*,*_map,*_map_on,*_map_amt,mapM*,TEX_*,use_*_map,material_mode,brdf_*,"
    "coat_*,coatColor,coatRoughness*,coatIOR,coatAnisotropy,coatRotation,coatAffect*,coatDarkening,"
    "coatNormal,sheen_*,sheenColor,sheenRoughness,fuzzColor,fuzzRoughness,trans_*,"
    "transmissionColor,transmissionDepth,transmissionScatter*,transmissionDispersion*,"
    "transmissionExtraRoughness,sss_*,subsurfaceColor,subsurfaceRadius*,subsurfaceScale,"
    "subsurface*Anisotropy,subsurfaceType,thin_film_*,thinFilmIOR,aniso_*,anisoangle,"
    "specularRotation,specularIOR,emit_luminance,emit_kelvin,normalCamera*,geometryNormal*,"
    "hardwareShader";

static const char TEXTURE[] =
    "TextureName,Media,FileName,Filename,RelativeFilename,Original*,Path,RelPath,Content,"
    "UseMaterial,"
    "UseMipMap,CurrentTextureBlendMode,PremultiplyAlpha,Texture_Alpha_Source,AlphaSource,UVSet,"
    "TextureTypeUse,Color,AccessMode,Width,Height,FrameRate,*Frame,PlaySpeed,Clip*,InterlaceMode";

// The bind pose is in each cluster's `Transform`.
static const char DEFORMER[] =
    "Link_DeformAcuracy,Transform*,Mode,SrcModel*,Indexes,BlendWeights,RootGroup*";

static const char ANIMATION[] =
    "Reference*,Description,Color,Lock*,Solo,Mute*,Hide,Selection,Empty,BlendModeBypass,mLayerID,"
    "ParentCollapseVisibility,KeyVer,Default,Key*,d,d|*";

static const struct {
    const char *classes, *names;
    double neutral; // NaN for any value
} RULES[] = {
    {"*", ANY_CLASS, NAN},
    {"Root", FILE_ROOT, NAN},
    {"GlobalSettings", SETTINGS, NAN},
    {"Model,NodeAttribute", NODE, NAN},
    {"Model,NodeAttribute", CAMERA, NAN},
    {"Model,NodeAttribute", LIGHT, NAN},
    {"Model,NodeAttribute", "CastLight,CastLightOnObject,FilmSqueezeRatio,PreScale,PostScale", 1},
    {"Model,NodeAttribute", "DecayType", 2}, // with the square of the distance
    {"Model,Geometry", GEOMETRY, NAN},
    {"Model,Geometry", "Primary Visibility,Casts Shadows,Receive Shadows", 1},
    {"Material", MATERIAL, NAN},
    {"Material",
     "reflectivity,refl_color,anisotropy,specular,specularWeight,specularColor,uv_scale,ao_affects_"
     "*",
     1},
    {"Texture,Video", TEXTURE, NAN},
    {"Texture", "Texture alpha", 1},
    {"Deformer", DEFORMER, NAN},
    {"Animation*", ANIMATION, NAN},
};

static bool is_in_list(const char *name, const char *list) {
    for (size_t length; *list; list += length + (list[length] == ',')) {
        char pattern[64] = "";
        length = strcspn(list, ",");
        if (*list != '*' && *list != *name) continue;
        memcpy(pattern, list, length < sizeof pattern ? length : sizeof pattern - 1);
        if (string_matches(name, pattern, false)) return true;
    }
    return false;
}

bool fbx_class_has_no_effect(const char *class_name) {
    return is_in_list(class_name, CLASSES_WITHOUT_EFFECT);
}

bool fbx_class_needs_connection(const char *class_name) {
    return is_in_list(class_name, CLASSES_THAT_NEED_A_CONNECTION);
}

double fbx_neutral_value(const char *class_name, const char *name) {
    // A shader's properties have a prefix, as in "Maya|coat".
    const char *bar = strrchr(name, '|'), *last_part = bar ? bar + 1 : name;
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (is_in_list(class_name, RULES[i].classes) &&
            (is_in_list(last_part, RULES[i].names) || (bar && is_in_list(name, RULES[i].names))))
            return RULES[i].neutral;
    return 0;
}
