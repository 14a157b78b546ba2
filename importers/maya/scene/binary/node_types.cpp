#include "maya/scene/binary/node_types.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tendon::importers::mb {
namespace {

// The types that Tendon reads, and those that its warnings are likely to name. docs/maya-binary.md
// says where the ids come from.
constexpr std::string_view kKnownTypes =
    // The hierarchy and its shapes.
    "XFRM=transform JOIN=joint DMSH=mesh NCRV=nurbsCurve BCRV=bezierCurve NSRF=nurbsSurface "
    "SDSS=subdiv LOCT=locator DCAM=camera DDMN=distanceDimShape FPRN=fosterParent "
    "DAGC=dagContainer LODG=lodGroup HCRV=follicle UNKT=unknownTransform "
    // Animation.
    "PCTA=animCurveTA PCTL=animCurveTL PCTT=animCurveTT PCTU=animCurveTU PCUA=animCurveUA "
    "PCUL=animCurveUL PCUT=animCurveUT PCUU=animCurveUU ABNA=animBlendNodeAdditive "
    "ABAA=animBlendNodeAdditiveDA ABAL=animBlendNodeAdditiveDL ABAF=animBlendNodeAdditiveF "
    "ABFA=animBlendNodeAdditiveFA ABFL=animBlendNodeAdditiveFL ABAS=animBlendNodeAdditiveI16 "
    "ABAI=animBlendNodeAdditiveI32 ABNR=animBlendNodeAdditiveRotation "
    "ABNS=animBlendNodeAdditiveScale ABBO=animBlendNodeBoolean ABNE=animBlendNodeEnum "
    "ABTI=animBlendNodeTime ANLR=animLayer CLPN=animClip CSCH=clipScheduler CHAR=character "
    "ABL2=blendTwoAttr ABLW=blendWeighted APBL=pairBlend MPTH=motionPath MUTE=mute TIME=time "
    "TIWA=timeWarp ACLC=timeEditorClip TEIP=timeEditorInterpolator DEXP=expression "
    "DUNT=unitConversion DTMU=timeToUnitConversion DUTM=unitToTimeConversion FCCH=frameCache "
    // Constraints and IK.
    "DAMC=aimConstraint DGNC=geometryConstraint DNC2=normalConstraint DORC=orientConstraint "
    "DPAR=parentConstraint DPTC=pointConstraint DPPC=pointOnPolyConstraint "
    "DPVC=poleVectorConstraint DSCC=scaleConstraint DTC2=tangentConstraint KEFF=ikEffector "
    "KHDL=ikHandle KMCS=ikMCsolver KPAS=ikPASolver KRPS=ikRPsolver KSCS=ikSCsolver "
    "KSPS=ikSplineSolver JTIK=hikFKJoint IKEF=hikIKEffector DFIK=hikEffector "
    "0x00007001=HIKCharacterNode 0x00080064=HIKCharacterStateClient 0x00007e41=HIKControlSetNode "
    "0x00007003=HIKEffector2State 0x00007009=HIKEffectorFromCharacter 0x00007050=HIKFK2State "
    "0x00007057=HIKPinning2State 0x00007008=HIKProperty2State 0x00007010=HIKSkeletonGeneratorNode "
    "0x00007006=HIKSolverNode 0x00007007=HIKState2Effector 0x00007150=HIKState2FK "
    "0x00007151=HIKState2SK "
    // Deformers.
    "FSCL=skinCluster FBLS=blendShape FCLS=cluster FCLH=clusterHandle FJCL=jointCluster FFFD=ffd "
    "FLAT=lattice FBAS=baseLattice FWIR=wire FWRP=wrap SWRP=shrinkWrap FNLD=nonLinear FSCP=sculpt "
    "FSSL=softMod DLTM=deltaMush TENS=tension JGDF=jiggle FMPT=tweak GPID=groupId GRPP=groupParts "
    "TGEO=transformGeometry TRAT=transferAttributes FCNS=combinationShape "
    // Arithmetic.
    "DADL=addDoubleLinear DMDL=multDoubleLinear RMDI=multiplyDivide RPMA=plusMinusAverage "
    "RBL2=blendColors RCL3=clamp RCND=condition RRVS=reverse RRNG=setRange RMVL=remapValue "
    "RMCL=remapColor CHCE=choice DDBT=distanceBetween RVEC=vectorProduct NABT=angleBetween "
    "DPMM=pointMatrixMult DMTM=multMatrix DAMX=addMatrix DWAM=wtAddMatrix DPHM=holdMatrix "
    "DPSM=passMatrix FBFM=fourByFourMatrix 0x58000300=decomposeMatrix 0x58000301=composeMatrix "
    "0x58000302=inverseMatrix 0x58000080=eulerToQuat 0x58000081=quatToEuler "
    "0x00816840=floatMath "
    // NURBS and dynamics.
    "NCIN=curveInfo NPCI=pointOnCurveInfo NPSI=pointOnSurfaceInfo NPOC=nearestPointOnCurve "
    "CPOM=closestPointOnMesh NCPS=closestPointOnSurface NCME=curveFromMeshEdge "
    "NCRC=makeNurbCircle NPLN=makeNurbPlane NRBC=rebuildCurve NRBS=rebuildSurface NSKN=loft "
    "NTES=nurbsTessellate HSYS=hairSystem NCLO=nCloth YRGD=rigidBody "
    // Modelling history.
    "PAPP=polyAppend PAPV=polyAppendVertex PAUP=polyAutoProj PAVV=polyAverageVertex "
    "PBVL=polyBevel MBDT=polyBlindData PBOP=polyBoolOp PBRE=polyBridgeEdge PCHI=polyChipOff "
    "PCLO=polyCloseBorder PCOE=polyCollapseEdge PCOF=polyCollapseF PCDL=polyColorDel "
    "PCMO=polyColorMod PCPV=polyColorPerVertex PCON=polyCone PCCS=polyConnectComponents "
    "PCUV=polyCopyUV PCRS=polyCrease PCSE=polyCreaseEdge PCRE=polyCreateFace PCUB=polyCube "
    "PPCT=polyCut PCYP=polyCylProj PCYL=polyCylinder PDEE=polyDelEdge PDEF=polyDelFacet "
    "PDEV=polyDelVertex PDUE=polyDuplicateEdge PTCV=polyEdgeToCurve PEXE=polyExtrudeEdge "
    "PEXF=polyExtrudeFace PEXV=polyExtrudeVertex PFLE=polyFlipEdge PFUV=polyFlipUV HELI=polyHelix "
    "PHFE=polyHoleFace PLUV=polyLayoutUV PMAC=polyMapCut PMAD=polyMapDel PMAS=polyMapSew "
    "PSEM=polyMapSewMove PMEE=polyMergeEdge PMEF=polyMergeFace PMGU=polyMergeUV "
    "PMVE=polyMergeVert PMIR=polyMirror PMOE=polyMoveEdge PMOF=polyMoveFace PMFU=polyMoveFacetUV "
    "PMUV=polyMoveUV PMOV=polyMoveVertex PNOR=polyNormal PNPV=polyNormalPerVertex "
    "PNUV=polyNormalizeUV POUV=polyOptUvs PPIP=polyPipe PPLP=polyPlanarProj PMES=polyPlane "
    "SOLI=polyPlatonicSolid PPPK=polyPoke MISC=polyPrimitiveMisc PPRI=polyPrism PPRO=polyProj "
    "PPCV=polyProjectCurve PPYR=polyPyramid PQUA=polyQuad PRED=polyReduce PSEP=polySeparate "
    "PSWE=polySewEdge PSMT=polySmooth PSMF=polySmoothFace PSMP=polySmoothProxy PSOE=polySoftEdge "
    "PSPP=polySphProj PSPH=polySphere PSPQ=polySpinEdge PSPL=polySplit PSED=polySplitEdge "
    "PSPR=polySplitRing PSVE=polySplitVert PSTB=polyStraightenUVBorder PSUE=polySubdEdge "
    "PSUF=polySubdFace PSDS=polyToSubdiv PTOR=polyTorus PTFR=polyTransfer PTRI=polyTriangulate "
    "PTWK=polyTweak PTUV=polyTweakUV PUVR=polyUVRectangle PUNI=polyUnite PWFC=polyWedgeFace "
    "PBV2=polyBevel2 PBV3=polyBevel3 PCVB=polyCBoolOp PCRC=polyCircularize PLCL=polyClean "
    "PCNP=polyContourProj PSEF=polyEditEdgeFlow PYPT=polyPassThru PPUV=polyPinUV PRMH=polyRemesh "
    "PRFM=polyRetopo 0x00123c2b=polySuperShape DECT=deleteComponent CPCS=copyColorSet "
    "CPUS=copyUVSet CRCS=createColorSet CRUS=createUVSet DLCS=deleteColorSet DLMS=deleteUVSet "
    "ROUS=reorderUVSet CTBS=componentTagBase 0x00034568=Unfold3DUnfold "
    // Materials.
    "SHAD=shadingEngine RLAM=lambert RBLN=blinn RPHO=phong RPHE=phongE RANI=anisotropic "
    "RRPS=rampShader RSSH=surfaceShader LYRS=layeredShader 0x00115d51=aiStandardSurface RTFT=file "
    "PSDT=psdFileTex RPL2=place2dTexture LYRT=layeredTexture RTRA=ramp RTCH=checker RTN3=noise "
    "RT2F=fractal RPRJ=projection STDS=standardSurface "
    // The scene.
    "REFN=reference SCRP=script DSPL=displayLayer OBST=objectSet NTWK=network ";

const std::map<std::string_view, std::string_view>& known_types() {
  static const auto kById = [] {
    std::map<std::string_view, std::string_view> by_id;
    for (std::string_view rest = kKnownTypes; !rest.empty();) {
      const std::string_view entry = rest.substr(0, rest.find(' '));
      by_id[entry.substr(0, entry.find('='))] = entry.substr(entry.find('=') + 1);
      rest.remove_prefix(entry.size() + 1);
    }
    return by_id;
  }();
  return kById;
}

std::string spelling_of(std::string_view id) {
  const auto is_plain = [](char c) { return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9'); };
  return std::ranges::all_of(id, is_plain) ? std::string{id}
                                           : fmt::format("{:#010x}", iff::big_endian(id));
}

}  // namespace

// The plug-in's name, its version and the flags of `requires`. Old files end before the types.
void NodeTypes::add_plug_in(Fields in) {
  for (int i = 0; i < 3 && !in.at_end(); ++i) in.string();
  while (!in.at_end()) {
    const std::string_view name = in.string();
    of_plug_ins_[in.bytes(4)] = name;
  }
}

std::string NodeTypes::name_of(std::string_view id) const {
  if (const auto listed = of_plug_ins_.find(id); listed != of_plug_ins_.end()) {
    return std::string{listed->second};
  }
  const std::string spelling = spelling_of(id);
  const auto known = known_types().find(spelling);
  return known == known_types().end() ? spelling : std::string{known->second};
}

}  // namespace tendon::importers::mb
